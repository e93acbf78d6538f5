import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { statePath } from '../../steps/chart.js';
import { type Requirement, requirementsOf } from '../../steps/requirements.js';
import { quote } from '../../values/text.js';
import type { Inbox } from '../events/Inbox.js';
import { type Issue, nameOf } from '../Issue.js';
import { allStates } from '../tree.js';
import { type Bypass, MOST_CONFIGURATIONS, Prover } from './Prover.js';

/** Proves each `meta.requires` of a machine for every path, or shows the shortest path that gets round it. */
export function gateIssues(machine: AnyStateMachine, inbox: Inbox): Issue[] {
  const required = allStates(machine).flatMap((state) => requirementsOf(state).map((entry) => ({ state, entry })));
  if (required.length === 0) return [];
  const prover = new Prover(machine, inbox);
  return required.flatMap(({ state, entry }): Issue[] => {
    const step = prover.stateAt(entry.step);
    const proof = prover.prove({
      state: prover.stateAt(statePath(state)),
      steps: [step],
      since: entry.since === undefined ? undefined : prover.stateAt(entry.since),
      isMetBy: ({ succeeded }) => succeeded === step,
    });
    if (proof === 'proved') return [];
    return [proof === 'unknown' ? notProved(state, entry) : bypassed(state, entry, proof)];
  });
}

function demandOf({ step, since }: Requirement): string {
  return `the step of ${quote(step)} has succeeded${since === undefined ? '' : ` since ${quote(since)} was last entered`}`;
}

function bypassed(state: AnyStateNode, entry: Requirement, { path, isPartial }: Bypass): Issue {
  return {
    severity: 'error',
    code: 'GateBypassed',
    state,
    at: ['meta', 'requires'],
    cause: `A run can enter ${nameOf(state)} before ${demandOf(entry)}.`,
    fix: [
      `The shortest way round the gate${isPartial ? ', leaving out the parallel regions that have no part in it' : ''}:`,
      ...path,
      `Lead one of these transitions through ${quote(entry.step)}, or away from the gate. A guard is no proof: it may go either way.`,
    ].join('\n'),
  };
}

function notProved(state: AnyStateNode, entry: Requirement): Issue {
  return {
    severity: 'warning',
    code: 'GateNotProved',
    state,
    at: ['meta', 'requires'],
    cause: `It is not proved that ${nameOf(state)} is entered only when ${demandOf(entry)}: the search stops at ${MOST_CONFIGURATIONS.toLocaleString('en')} configurations, and at a loop that raises ever more events.`,
    fix: 'The engine still enforces the gate. For a proof, move parallel regions into child machines, or put the gate after their join.',
  };
}
