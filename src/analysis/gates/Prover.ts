import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { statesOf } from '../../steps/chart.js';
import type { Inbox } from '../events/Inbox.js';
import { childrenOf } from '../tree.js';
import { BareMachine } from './BareMachine.js';
import { describePath } from './describePath.js';
import { Model } from './Model.js';
import { type Gate, Search } from './Search.js';
import { regionsWithout, Slice } from './Slice.js';

export const MOST_CONFIGURATIONS = 20_000;

/** The shortest way round a gate, one move to a line. */
export interface Bypass {
  readonly path: readonly string[];
  /** It leaves out parallel regions. */
  readonly isPartial: boolean;
}

/** Proves gates for every path of one machine. */
export class Prover {
  readonly #bare: BareMachine;
  readonly #isLarge: boolean;
  readonly #searches = new Map<string, Search>();

  constructor(
    machine: AnyStateMachine,
    readonly inbox: Inbox,
  ) {
    this.#bare = new BareMachine(machine);
    this.#isLarge = combinationsOf(machine.root) > MOST_CONFIGURATIONS / 10;
  }

  /** A state as a gate must name it. */
  stateAt(path: string): AnyStateNode {
    return statesOf(this.#bare.machine).get(path) ?? this.#bare.machine.root;
  }

  prove(gate: Gate): 'proved' | 'unknown' | Bypass {
    const involved = [gate.state, ...gate.steps, gate.since ?? gate.state];
    let search = this.#searchHiding(regionsWithout(this.#bare.machine.root, involved));
    let verdict = search.bypassOf(gate);
    if (verdict === 'proved') return verdict;
    // A way round in a slice may lean on what a hidden region cannot do, so the whole machine has the last word.
    const standsAlone =
      this.#isLarge &&
      verdict !== 'unknown' &&
      search.model.slice.isSelfContained &&
      !verdict.some(({ isAssumed }) => isAssumed);
    if (!standsAlone) {
      search = this.#searchHiding([]);
      verdict = search.bypassOf(gate);
    }
    if (typeof verdict === 'string') return verdict;
    const { hidden, regions } = search.model.slice;
    return { path: describePath(verdict, hidden), isPartial: regions.size > 0 };
  }

  #searchHiding(regions: readonly AnyStateNode[]): Search {
    const key = regions.map(({ order }) => order).join();
    // A slice only saves time, so it gets little where the whole machine is small enough to search.
    const limit = regions.length > 0 && !this.#isLarge ? MOST_CONFIGURATIONS / 40 : MOST_CONFIGURATIONS;
    const search =
      this.#searches.get(key) ??
      new Search(new Model(this.#bare, this.inbox, new Slice(this.#bare, this.inbox, regions)), limit);
    this.#searches.set(key, search);
    return search;
  }
}

function combinationsOf(state: AnyStateNode): number {
  const counts = childrenOf(state).map(combinationsOf);
  return state.type === 'parallel' ? counts.reduce((a, b) => a * b, 1) : counts.reduce((a, b) => a + b, 0) || 1;
}
