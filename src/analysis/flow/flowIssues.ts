import type { AnyStateNode } from 'xstate';
import { statePath } from '../../steps/chart.js';
import { completionEventOf } from '../../steps/eventNames.js';
import { quote, quoteAll } from '../../values/text.js';
import { type Issue, nameOf } from '../Issue.js';
import { allStates, childrenOf, isAtOrInside, isLeaf } from '../tree.js';
import { deadEndIssue } from './deadEndIssue.js';
import type { Flow } from './Flow.js';

const LISTED = 5;

/** What keeps a run from reaching a state, or from ending. `mustEnd` is false for a child that nothing waits for. */
export function flowIssues(flow: Flow, mustEnd: boolean): Issue[] {
  const states = allStates(flow.machine);
  const reached = states.filter((state) => flow.reached.has(state));
  const joins = reached.flatMap((state) => brokenJoin(flow, state, mustEnd));
  const found = [
    ...states.flatMap((state) => unreachable(flow, state)),
    ...reached.flatMap((state) => eventsThatNeverCome(flow, state)),
    ...joins,
  ];
  if (!mustEnd) return found;

  const leaves = reached.filter(isLeaf);
  const next = new Map(
    leaves.map((leaf) => [
      leaf,
      [...flow.waysOn(leaf), ...flow.waysBeside(leaf)].flatMap((way) => flow.leavesAfter(way)),
    ]),
  );
  const ending = leadingTo(
    leaves.filter((leaf) => flow.isEnd(leaf)),
    next,
  );
  const deadEnds = leaves.flatMap((leaf) => deadEndIssue(flow, leaf, ending.has(leaf)) ?? []);
  if (!hasEnd(flow.machine.root)) return [...found, ...deadEnds, noFinalState(flow.machine.root)];

  // A state that only leads to a fault which is reported already is not at fault itself.
  const faults = [...joins, ...deadEnds].map(({ state }) => state);
  const atFaults = leaves.filter((leaf) => faults.some((state) => isAtOrInside(leaf, state)));
  const explained = leadingTo(atFaults, next);
  const trapped = leaves.filter((leaf) => !ending.has(leaf) && !explained.has(leaf));
  return [...found, ...deadEnds, ...loopsAmong(trapped, next).flatMap(noWayToFinish)];
}

type Graph = ReadonlyMap<AnyStateNode, readonly AnyStateNode[]>;

function closureOf(starts: readonly AnyStateNode[], graph: Graph): Set<AnyStateNode> {
  const found = new Set(starts);
  for (const state of found) for (const other of graph.get(state) ?? []) found.add(other);
  return found;
}

function leadingTo(goals: readonly AnyStateNode[], next: Graph): Set<AnyStateNode> {
  const previous = new Map([...next.keys()].map((state): [AnyStateNode, AnyStateNode[]] => [state, []]));
  for (const [state, targets] of next) for (const target of targets) previous.get(target)?.push(state);
  return closureOf(goals, previous);
}

/** The groups of states that lead only to each other. */
function loopsAmong(trapped: readonly AnyStateNode[], next: Graph): AnyStateNode[][] {
  const ahead = new Map(trapped.map((state) => [state, closureOf([state], next)]));
  return trapped.flatMap((state) => {
    const group = trapped.filter((other) => ahead.get(state)?.has(other));
    return group[0] === state && group.every((other) => ahead.get(other)?.has(state)) ? [group] : [];
  });
}

function hasEnd(state: AnyStateNode): boolean {
  if (state.type === 'parallel') return childrenOf(state).some(hasEnd);
  return [state, ...childrenOf(state)].some(({ type }) => type === 'final');
}

function noWayToFinish(loop: readonly AnyStateNode[]): Issue[] {
  const listed = loop.slice(0, LISTED);
  const names = `${quoteAll(listed.map(statePath))}${loop.length > LISTED ? ` and ${loop.length - LISTED} more` : ''}`;
  return listed.map((state) => ({
    severity: 'error',
    code: 'NoWayToFinish',
    state,
    cause: `No final state can be reached from ${nameOf(state)}: a run stays in ${names} for ever.`,
    fix: 'Add a transition that leaves for a final state.',
  }));
}

function noFinalState(state: AnyStateNode): Issue {
  const cause = 'The machine has no top-level final state, so it never completes.';
  return {
    severity: 'warning',
    code: 'NoFinalState',
    state,
    cause,
    fix: "Add a state with `type: 'final'`, and a way to it.",
  };
}

function unreachable({ reached }: Flow, state: AnyStateNode): Issue[] {
  if (reached.has(state) || !state.parent || !reached.has(state.parent)) return [];
  const cause = `No run can reach ${nameOf(state)}.`;
  const fix = 'Lead a transition to it, or remove it. A transition after one without a guard is never taken.';
  return [{ severity: 'warning', code: 'UnreachableState', state, cause, fix }];
}

function eventsThatNeverCome(flow: Flow, state: AnyStateNode): Issue[] {
  // `ownEvents` leaves out an event that the state only forbids.
  const events = state.ownEvents.filter((key) => !/^xstate\.|^\*$/.test(key) && !flow.canCome(key));
  return events.map((event) => ({
    severity: 'warning',
    code: 'EventNeverComes',
    state,
    at: ['on', event],
    cause: `Nothing raises or sends ${quote(event)}, for which ${nameOf(state)} waits.`,
    fix: "To let it come from outside, list it in the program's meta.events. A child machine gets it only by sendTo or forwardTo.",
  }));
}

function brokenJoin(flow: Flow, state: AnyStateNode, mustEnd: boolean): Issue[] {
  const isJoined = state.parent ? state.transitions.has(completionEventOf(state)) : mustEnd && hasEnd(state);
  if (state.type !== 'parallel' || !isJoined || flow.canComplete(state)) return [];
  const regions = quoteAll(
    childrenOf(state)
      .filter((region) => !flow.canComplete(region))
      .map(statePath),
  );
  return [
    {
      severity: 'error',
      code: 'JoinNeverCompletes',
      state,
      at: ['onDone'],
      cause: `The regions of ${nameOf(state)} can never all be done: ${regions} cannot reach a final state.`,
      fix: "Give each region a state with `type: 'final'`, and a way to it.",
    },
  ];
}
