import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { statePath, statesOf, transitionsOf } from '../../steps/chart.js';
import { completionEventOf, matches, ownEventsOf } from '../../steps/eventNames.js';
import type { Inbox } from '../events/Inbox.js';
import {
  allStates,
  childrenOf,
  isAtOrInside,
  isInside,
  isLeaf,
  leavesRegion,
  lineageOf,
  subtreeOf,
  type Transition,
} from '../tree.js';

/**
 * Where a machine can go, state by state. It errs only towards "can", so whatever it calls impossible is so,
 * and its cost does not grow with the combinations of parallel regions.
 */
export class Flow {
  readonly reached = new Set<AnyStateNode>();
  readonly #events: Set<string>;
  /** The transitions that some run can take. */
  readonly #live = new Set<Transition>();
  readonly #exits = new Map<AnyStateNode, Transition[]>();

  constructor(
    readonly machine: AnyStateMachine,
    inbox: Inbox,
  ) {
    this.#events = new Set(['', ...inbox.outside, ...inbox.sent, ...inbox.raised]);
    for (const state of enteredBelow(machine.root)) this.reached.add(state);
    for (let before = -1; before < this.#live.size + this.#events.size; ) {
      before = this.#live.size + this.#events.size;
      for (const state of this.reached) this.#follow(state);
    }
  }

  canCome(descriptor: string): boolean {
    if (this.#events.has(descriptor)) return true;
    return descriptor.endsWith('*') && [...this.#events].some((event) => event !== '' && matches(descriptor, event));
  }

  canComplete(state: AnyStateNode): boolean {
    if (state.type === 'parallel') return childrenOf(state).every((region) => this.canComplete(region));
    return [state, ...childrenOf(state)].some((one) => one.type === 'final' && this.reached.has(one));
  }

  /** The transitions with a target that can be taken while a leaf is active: its own, and those around it. */
  waysOn(leaf: AnyStateNode): Transition[] {
    return lineageOf(leaf).flatMap((state) =>
      transitionsOf(state).filter(
        (one) =>
          this.#live.has(one) &&
          one.target?.length &&
          (one.eventType !== completionEventOf(state) || completes(leaf, state)),
      ),
    );
  }

  /** The transitions by which the regions beside a leaf can take it along. */
  waysBeside(leaf: AnyStateNode): Transition[] {
    const others = lineageOf(leaf).flatMap((state) =>
      state.parent?.type === 'parallel' ? childrenOf(state.parent).filter((region) => region !== state) : [],
    );
    return others.flatMap((region) => this.#exitsOf(region));
  }

  /** Whether the machine is done with this leaf, as far as its own region goes. */
  isEnd(leaf: AnyStateNode): boolean {
    return completes(leaf, this.machine.root) && this.canComplete(this.machine.root);
  }

  /** The leaves that can be active after a transition. */
  leavesAfter(transition: Transition): AnyStateNode[] {
    const remembered = (transition.target ?? []).flatMap(({ type, parent }) =>
      type === 'history' && parent ? subtreeOf(parent) : [],
    );
    return [...enteredBy(transition), ...remembered].filter((state) => isLeaf(state) && this.reached.has(state));
  }

  #exitsOf(region: AnyStateNode): Transition[] {
    let exits = this.#exits.get(region);
    if (!exits) {
      const all = subtreeOf(region)
        .flatMap(transitionsOf)
        .filter((one) => this.#live.has(one) && leavesRegion(one, region));
      exits = [...new Map(all.map((one) => [one.target?.map(({ order }) => order).join(), one])).values()];
      this.#exits.set(region, exits);
    }
    return exits;
  }

  #follow(state: AnyStateNode): void {
    for (const event of ownEventsOf(state)) {
      if (event !== completionEventOf(state) || this.canComplete(state)) this.#events.add(event);
    }
    const lists: (readonly Transition[])[] = [...state.transitions.values(), state.always ?? []];
    for (const transition of lists.flatMap(unshadowed)) {
      if (this.#live.has(transition) || !this.canCome(transition.eventType)) continue;
      this.#live.add(transition);
      for (const entered of enteredBy(transition)) this.reached.add(entered);
    }
  }
}

/** A transition without a guard keeps all after it from being tried. */
function unshadowed(transitions: readonly Transition[]): readonly Transition[] {
  const last = transitions.findIndex(({ guard }) => !guard);
  return last < 0 ? transitions : transitions.slice(0, last + 1);
}

/** Whether a leaf is its region's share of the completion of `state`. */
function completes(leaf: AnyStateNode, state: AnyStateNode): boolean {
  const between = lineageOf(leaf)
    .slice(2)
    .filter((one) => isAtOrInside(one, state));
  return leaf.type === 'final' && between.every(({ type }) => type === 'parallel');
}

function enteredBy({ source, target = [], reenter }: Transition): AnyStateNode[] {
  return target.flatMap((state) => {
    const around = lineageOf(state).slice(1);
    const staysIn = (region: AnyStateNode): boolean => isInside(state, region) && isAtOrInside(source, region);
    const restarted = around.filter((one) => one.type === 'parallel' && (reenter || !childrenOf(one).some(staysIn)));
    const beside = restarted.flatMap(childrenOf).filter((region) => !target.some((one) => isAtOrInside(one, region)));
    return [...around, ...[state, ...beside].flatMap((one) => enteredBelow(one))];
  });
}

function enteredBelow(state: AnyStateNode, seen = new Set<AnyStateNode>()): AnyStateNode[] {
  if (seen.has(state)) return [];
  seen.add(state);
  const below = (states: readonly AnyStateNode[]): AnyStateNode[] => states.flatMap((one) => enteredBelow(one, seen));
  if (state.type === 'parallel') return [state, ...below(childrenOf(state))];
  const { parent } = state;
  if (state.type !== 'history' || !parent) return [state, ...below(state.initial.target)];
  const defaults = historyDefaults(state, parent);
  const around = defaults.flatMap(lineageOf);
  const beside = around.filter((one) => one.type === 'parallel' && isAtOrInside(one, parent));
  return [state, ...around, ...below([...(defaults.length > 0 ? defaults : [parent]), ...beside])];
}

function historyDefaults({ config, machine }: AnyStateNode, parent: AnyStateNode): AnyStateNode[] {
  return [config.target ?? []].flat().flatMap((name: string) => {
    const path = [statePath(parent), name].filter(Boolean).join('.');
    return statesOf(machine).get(path) ?? allStates(machine).find(({ id }) => `#${id}` === name) ?? [];
  });
}
