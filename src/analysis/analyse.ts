import type { AnyStateMachine } from 'xstate';
import { isFanOut } from '../steps/chart.js';
import { formatPath, getOwn, isRecord } from '../values/json.js';
import { Inbox } from './events/Inbox.js';
import { familyOf, type Member } from './familyOf.js';
import { Flow } from './flow/Flow.js';
import { flowIssues } from './flow/flowIssues.js';
import { gateIssues } from './gates/gateIssues.js';
import { type Issue, nameOf } from './Issue.js';
import { defaultProblems } from './lint/defaultProblems.js';
import { didYouMean } from './lint/didYouMean.js';
import { reentryIssues } from './lint/reentryIssues.js';
import { referenceIssues } from './lint/referenceIssues.js';
import { type Surroundings, stepIssues } from './lint/stepIssues.js';
import { type Attempt, contextIssues, storageIssues } from './lint/storageIssues.js';
import { allStates } from './tree.js';

export interface MemberIssue extends Issue {
  readonly member: Member;
}

/** Everything that is wrong with a program's machine, and with the machines within it. */
export function analyse(root: AnyStateMachine, surroundings: Surroundings, attempt: Attempt): MemberIssue[] {
  const family = familyOf(root);
  return family
    .filter(({ machine }) => !isFanOut(machine))
    .flatMap((member) => {
      const { machine, parent } = member;
      const states = allStates(machine);
      const malformed = states.flatMap(initialIssues);
      if (malformed.length > 0) return malformed.map((issue) => ({ ...issue, member }));

      const inbox = new Inbox(member, family);
      const params: unknown = parent ? undefined : machine.root.meta?.params;
      const issues = [
        ...paramsIssues(machine, params),
        ...contextIssues(machine, sampleOf(params) ?? {}, attempt),
        ...states.flatMap((state) => [
          ...referenceIssues(state),
          ...stepIssues(state, surroundings),
          ...storageIssues(state),
        ]),
        ...states.flatMap(reentryIssues),
        ...flowIssues(new Flow(machine, inbox), member.isAwaited),
        ...gateIssues(machine, inbox),
      ];
      return issues.map((issue) => ({ ...issue, member }));
    });
}

/** XState looks for the initial state only when it enters its parent. Nothing else can be told of such a machine. */
function initialIssues(state: Issue['state']): Issue[] {
  const { initial } = state.config;
  const name: unknown = isRecord(initial) ? initial.target : initial;
  if (!initial || (typeof name === 'string' && Object.hasOwn(state.states, name))) return [];
  const cause = `The initial state of ${nameOf(state)}, ${JSON.stringify(name)}, is not one of its states.`;
  const fix = `${didYouMean(String(name), Object.keys(state.states))}It must be the key of a direct child.`;
  return [{ severity: 'error', code: 'UnknownState', state, at: ['initial'], cause, fix }];
}

function paramsIssues({ root }: AnyStateMachine, params: unknown): Issue[] {
  return defaultProblems(params).map(({ at, problems }) => ({
    severity: 'error',
    code: 'InvalidDefault',
    state: root,
    at: ['meta', 'params', ...at],
    cause: `${formatPath(['meta', 'params', ...at])} breaks its own schema: ${problems}.`,
    fix: 'Change the default or the schema, or no run starts without that param.',
  }));
}

/** A value of roughly a schema's shape, which is enough for most `context` functions to run. */
function sampleOf(schema: unknown): unknown {
  if (!isRecord(schema)) return undefined;
  if (schema.default !== undefined) return JSON.parse(JSON.stringify(schema.default) ?? 'null');
  if (isRecord(schema.properties)) {
    return Object.fromEntries(Object.entries(schema.properties).map(([key, inner]) => [key, sampleOf(inner)]));
  }
  return getOwn({ string: 'text', number: 1, integer: 1, boolean: false, array: [], object: {} }, String(schema.type));
}
