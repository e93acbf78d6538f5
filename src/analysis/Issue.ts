import type { AnyStateNode } from 'xstate';
import { statePath } from '../steps/chart.js';
import type { Member } from '../steps/familyOf.js';
import type { ProgramFinding } from '../steps/Host.js';
import type { JsonPath } from '../values/json.js';
import { quote } from '../values/text.js';

/** A finding within one machine, before it is given a place in a file. */
export interface Issue {
  readonly severity: ProgramFinding['severity'];
  readonly code: string;
  readonly state: AnyStateNode;
  /** Where in the state's own configuration the cause lies. */
  readonly at?: JsonPath;
  readonly cause: string;
  readonly fix: string;
}

/** An issue, with the machine of the program that it is in. */
export interface MemberIssue extends Issue {
  readonly member: Member;
}

/** A state, for the middle of a sentence. */
export function nameOf(state: AnyStateNode): string {
  return state.parent ? `state ${quote(statePath(state))}` : 'the machine';
}

export type Explanation = Pick<Issue, 'cause' | 'fix'>;

/** Parts a message of the engine, whose last sentence is the way out if it has several. */
export function causeAndFixOf(message: string): Explanation {
  const [, cause = message, fix = 'Correct it there.'] = /^(.*\.) ([A-Z].*)$/s.exec(message) ?? [];
  return { cause, fix };
}
