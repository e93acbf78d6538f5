import type { AnyStateMachine } from 'xstate';
import { isFanOut } from '../steps/chart.js';
import { familyOf } from '../steps/familyOf.js';
import { Inbox } from './events/Inbox.js';
import { Flow } from './flow/Flow.js';
import { flowIssues } from './flow/flowIssues.js';
import { gateIssues } from './gates/gateIssues.js';
import type { MemberIssue } from './Issue.js';
import { initialIssues } from './lint/initialIssues.js';
import { paramsIssues } from './lint/paramsIssues.js';
import { reentryIssues } from './lint/reentryIssues.js';
import { referenceIssues } from './lint/referenceIssues.js';
import { type Surroundings, stepIssues } from './lint/stepIssues.js';
import { contextIssues, storageIssues } from './lint/storageIssues.js';
import { allStates } from './tree.js';

/** Everything that is wrong with a program's machine, and with the machines within it. */
export function analyse(root: AnyStateMachine, surroundings: Surroundings): MemberIssue[] {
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
        ...contextIssues(machine, params),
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
