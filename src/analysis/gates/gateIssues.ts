import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { statePath, statesOf } from '../../steps/chart.js';
import { type Requirement, requirementsOf } from '../../steps/requirements.js';
import { quote } from '../../values/text.js';
import type { Inbox } from '../events/Inbox.js';
import { type Issue, nameOf } from '../Issue.js';
import { allStates, childrenOf } from '../tree.js';
import { BareMachine } from './BareMachine.js';
import { describePath } from './describePath.js';
import { Model } from './Model.js';
import { type Gate, Search } from './Search.js';
import { regionsWithout, Slice } from './Slice.js';

const MOST_CONFIGURATIONS = 20_000;

/** Proves each `meta.requires` of a machine for every path, or shows the shortest path that gets round it. */
export function gateIssues(machine: AnyStateMachine, inbox: Inbox): Issue[] {
  const required = allStates(machine).flatMap((state) => requirementsOf(state).map((entry) => ({ state, entry })));
  if (required.length === 0) return [];
  const bare = new BareMachine(machine);
  const { root } = bare.machine;
  const inBare = (path: string): AnyStateNode => statesOf(bare.machine).get(path) ?? root;
  const searches = new Map<string, Search>();
  const searchHiding = (regions: readonly AnyStateNode[]): Search => {
    const key = regions.map(({ order }) => order).join();
    // A slice only saves time, so it gets little where the whole machine is small enough to search.
    const limit = regions.length > 0 && !isLarge ? MOST_CONFIGURATIONS / 40 : MOST_CONFIGURATIONS;
    const search = searches.get(key) ?? new Search(new Model(bare, inbox, new Slice(bare, inbox, regions)), limit);
    searches.set(key, search);
    return search;
  };
  const isLarge = combinationsOf(root) > MOST_CONFIGURATIONS / 10;

  return required.flatMap(({ state, entry }): Issue[] => {
    const since = entry.since === undefined ? undefined : inBare(entry.since);
    const gate: Gate = { state: inBare(statePath(state)), step: inBare(entry.step), since };
    let search = searchHiding(regionsWithout(root, [gate.state, gate.step, since ?? gate.step]));
    let verdict = search.bypassOf(gate);
    if (verdict === 'proved') return [];
    // A way round in a slice may lean on what a hidden region cannot do, so the whole machine has the last word.
    const standsAlone =
      isLarge &&
      verdict !== 'unknown' &&
      search.model.slice.isSelfContained &&
      !verdict.some(({ isAssumed }) => isAssumed);
    if (!standsAlone) {
      search = searchHiding([]);
      verdict = search.bypassOf(gate);
    }
    if (verdict === 'proved') return [];
    if (verdict === 'unknown') return [notProved(state, entry)];
    return [
      bypassed(state, entry, describePath(verdict, search.model.slice.hidden), search.model.slice.regions.size > 0),
    ];
  });
}

function combinationsOf(state: AnyStateNode): number {
  const counts = childrenOf(state).map(combinationsOf);
  return state.type === 'parallel' ? counts.reduce((a, b) => a * b, 1) : counts.reduce((a, b) => a + b, 0) || 1;
}

function demandOf({ step, since }: Requirement): string {
  return `the step of ${quote(step)} has succeeded${since === undefined ? '' : ` since ${quote(since)} was last entered`}`;
}

function bypassed(state: AnyStateNode, entry: Requirement, path: readonly string[], isPartial: boolean): Issue {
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
