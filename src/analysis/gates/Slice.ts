import type { AnyStateNode } from 'xstate';
import { transitionsOf } from '../../steps/chart.js';
import { resolveGuard } from '../../steps/implementations.js';
import { type Inbox, matches } from '../events/Inbox.js';
import { allStates, childrenOf, isInside, leavesRegion, subtreeOf, type Transition } from '../tree.js';
import type { BareMachine } from './BareMachine.js';

/** All that can be seen of a hidden region from outside it. */
export interface HiddenRegion {
  readonly transitions: readonly Transition[];
  readonly exits: readonly Transition[];
}

/** The outermost parallel regions that hold none of `states`. */
export function regionsWithout(within: AnyStateNode, states: readonly AnyStateNode[]): AnyStateNode[] {
  return childrenOf(within).flatMap((child) => {
    const isApart = within.type === 'parallel' && !states.some((state) => state === child || isInside(state, child));
    return isApart ? [child] : regionsWithout(child, states);
  });
}

/**
 * A machine with some parallel regions hidden, so that their states do not multiply those of the others.
 * A hidden region may at any time finish, leave its parallel state, or cause any of its events. The slice can thus do
 * all that the machine can, and a gate that holds in it holds in the machine.
 */
export class Slice {
  readonly regions = new Map<AnyStateNode, HiddenRegion>();
  readonly hidden: ReadonlySet<AnyStateNode>;
  /** The events of hidden regions that can change anything beyond them. */
  readonly floating: readonly string[];
  /** The completions that XState cannot tell, since they depend on hidden states. */
  readonly untold: ReadonlySet<string>;
  /** True if the hidden regions wait for nothing but their own steps and timers, and no guard asks about them. */
  readonly isSelfContained: boolean;
  readonly #joins: readonly AnyStateNode[];

  constructor(bare: BareMachine, inbox: Inbox, regions: readonly AnyStateNode[]) {
    this.hidden = new Set(regions.flatMap(subtreeOf));
    const shown = allStates(bare.machine).filter((state) => !this.hidden.has(state));
    const descriptors = shown.flatMap(({ transitions }) => [...transitions.keys()]);
    const [exact, wildcards] = [new Set(descriptors), descriptors.filter((key) => key.endsWith('*'))];
    const floating = new Map<string, string>();
    for (const region of regions) {
      const states = subtreeOf(region);
      const transitions = states.flatMap((state) => [
        ...[...state.transitions.values()].flat(),
        ...bare.partsOf(state).always,
      ]);
      this.regions.set(region, { transitions, exits: transitions.filter((one) => leavesRegion(one, region)) });
    }
    const exits = [...this.regions].flatMap(([region, { exits }]) => exits.map((exit) => ({ region, exit })));
    for (const event of [...this.hidden].flatMap((state) => eventsOf(state, bare, inbox))) {
      const isHeard = exact.has(event) || wildcards.some((key) => matches(key, event));
      const taken = exits.filter(({ exit }) => matches(exit.eventType, event));
      // Many steps share one way out, as in `onError: '#failed'`, and one of them serves for all.
      const effect = taken.map(({ region, exit }) => [
        region.parent?.order,
        exit.reenter,
        exit.target?.map(({ id }) => id),
      ]);
      if (isHeard || taken.length > 0) floating.set(JSON.stringify(isHeard ? event : effect), event);
    }
    const isOwn = ({ eventType }: Transition): boolean => eventType === '' || eventType.startsWith('xstate.');
    const all = allStates(bare.machine).flatMap((state) => [...transitionsOf(state), ...bare.partsOf(state).always]);
    this.isSelfContained = all.every(
      (one) => !resolveGuard(bare.machine, one.guard)?.check && (isOwn(one) || !this.hidden.has(one.source)),
    );
    this.floating = [...floating.values()];
    this.#joins = shown.filter((state) => state.type === 'parallel' && regions.some((one) => isInside(one, state)));
    this.untold = new Set([...this.hidden, ...this.#joins].map(({ id }) => `xstate.done.state.${id}`));
  }

  /** The completions of the parallel states that wait only for hidden regions. */
  possibleJoins(active: readonly AnyStateNode[]): string[] {
    const mayBeDone = (state: AnyStateNode): boolean => {
      if (this.hidden.has(state)) return true;
      if (state.type === 'parallel') return childrenOf(state).every(mayBeDone);
      return state.type === 'final' || active.some(({ type, parent }) => type === 'final' && parent === state);
    };
    const joins = this.#joins.filter((state) => active.includes(state) && mayBeDone(state));
    return joins.map(({ id }) => `xstate.done.state.${id}`);
  }
}

function eventsOf(state: AnyStateNode, bare: BareMachine, inbox: Inbox): string[] {
  return [
    ...bare.partsOf(state).invoke.flatMap(({ id }) => [`xstate.done.actor.${id}`, `xstate.error.actor.${id}`]),
    ...state.after.map(({ eventType }) => eventType),
    ...(childrenOf(state).length > 0 ? [`xstate.done.state.${state.id}`] : []),
    ...bare.raisesOf(state).flatMap((event) => inbox.namesFor(event)),
  ];
}
