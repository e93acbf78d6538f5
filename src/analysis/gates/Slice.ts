import type { AnyStateNode } from 'xstate';
import { completionEventOf, matches, ownEventsOf } from '../../steps/eventNames.js';
import { resolveGuard } from '../../steps/implementations.js';
import type { Inbox } from '../events/Inbox.js';
import { allStates, childrenOf, isAtOrInside, isInside, leavesRegion, subtreeOf, type Transition } from '../tree.js';
import type { BareMachine } from './BareMachine.js';

/** All that can be seen of a hidden region from outside it. */
export interface HiddenRegion {
  readonly transitions: readonly Transition[];
  readonly exits: readonly Transition[];
}

/** The outermost parallel regions that hold none of `states`. */
export function regionsWithout(within: AnyStateNode, states: readonly AnyStateNode[]): AnyStateNode[] {
  return childrenOf(within).flatMap((child) => {
    const isApart = within.type === 'parallel' && !states.some((state) => isAtOrInside(state, child));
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
  readonly hiddenEvents: readonly string[];
  /** The completions that XState cannot tell, since they depend on hidden states. */
  readonly hiddenCompletions: ReadonlySet<string>;
  /** True if the hidden regions wait for nothing but their own steps and timers, and no guard asks about them. */
  readonly isSelfContained: boolean;
  readonly #joins: readonly AnyStateNode[];

  constructor(bare: BareMachine, inbox: Inbox, regions: readonly AnyStateNode[]) {
    this.hidden = new Set(regions.flatMap(subtreeOf));
    const shown = allStates(bare.machine).filter((state) => !this.hidden.has(state));
    for (const region of regions) {
      const transitions = subtreeOf(region).flatMap((state) => bare.transitionsOf(state));
      this.regions.set(region, { transitions, exits: transitions.filter((one) => leavesRegion(one, region)) });
    }
    const isOwn = ({ eventType }: Transition): boolean => eventType === '' || eventType.startsWith('xstate.');
    this.isSelfContained = allStates(bare.machine)
      .flatMap((state) => bare.transitionsOf(state))
      .every((one) => !resolveGuard(bare.machine, one.guard)?.check && (isOwn(one) || !this.hidden.has(one.source)));
    const caused = [...this.hidden].flatMap((state) => eventsOf(state, bare, inbox));
    this.hiddenEvents = this.#feltOutside(caused, shown);
    this.#joins = shown.filter((state) => state.type === 'parallel' && regions.some((one) => isInside(one, state)));
    this.hiddenCompletions = new Set([...this.hidden, ...this.#joins].map(completionEventOf));
  }

  /** The completions of the parallel states that wait only for hidden regions. */
  possibleJoins(active: readonly AnyStateNode[]): string[] {
    const mayBeDone = (state: AnyStateNode): boolean => {
      if (this.hidden.has(state)) return true;
      if (state.type === 'parallel') return childrenOf(state).every(mayBeDone);
      return state.type === 'final' || active.some(({ type, parent }) => type === 'final' && parent === state);
    };
    const joins = this.#joins.filter((state) => active.includes(state) && mayBeDone(state));
    return joins.map(completionEventOf);
  }

  /** Those of `events` that a shown state takes, or that lead out of a hidden region. */
  #feltOutside(events: readonly string[], shown: readonly AnyStateNode[]): string[] {
    const descriptors = shown.flatMap(({ transitions }) => [...transitions.keys()]);
    const [exact, wildcards] = [new Set(descriptors), descriptors.filter((key) => key.endsWith('*'))];
    const exits = [...this.regions].flatMap(([region, { exits }]) => exits.map((exit) => ({ region, exit })));
    const byConsequence = new Map<string, string>();
    for (const event of events) {
      const isHeard = exact.has(event) || wildcards.some((key) => matches(key, event));
      // Many steps share one way out, as in `onError: '#failed'`, and one of them serves for all.
      const waysOut = exits
        .filter(({ exit }) => matches(exit.eventType, event))
        .map(({ region, exit }) => [region.parent?.order, exit.reenter, exit.target?.map(({ id }) => id)]);
      if (isHeard || waysOut.length > 0) byConsequence.set(JSON.stringify(isHeard ? event : waysOut), event);
    }
    return [...byConsequence.values()];
  }
}

function eventsOf(state: AnyStateNode, bare: BareMachine, inbox: Inbox): string[] {
  return [
    ...ownEventsOf(state, bare.partsOf(state).invoke),
    ...bare.raisesOf(state).flatMap((event) => inbox.namesFor(event)),
  ];
}
