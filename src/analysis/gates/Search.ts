import type { AnyStateNode } from 'xstate';
import { type Configuration, keyOf, type Move } from './Configuration.js';
import type { Model } from './Model.js';

/** What must have happened before a state is entered, in the states of a bare machine. */
export interface Gate {
  readonly state: AnyStateNode;
  /** The states that have a part in meeting it. */
  readonly steps: readonly AnyStateNode[];
  /** Those of them that meet it by being entered. */
  readonly entries?: readonly AnyStateNode[];
  readonly since?: AnyStateNode;
  isMetBy(move: Move): boolean;
}

export type Verdict = 'proved' | 'unknown' | readonly Move[];

interface Vertex {
  readonly configuration: Configuration;
  edges?: readonly Edge[];
}

interface Edge {
  readonly move: Move;
  readonly to: Vertex;
}

interface Visit {
  readonly edge: Edge;
  /** Whether the requirement is met before the move. */
  readonly isMet: boolean;
  readonly previous?: Visit;
}

/** A loop that raises more events than it takes has no end of configurations. */
const LONGEST_QUEUE = 24;
const MOVES_PER_CONFIGURATION = 5;

/** Searches a model breadth first. Configurations are computed when they are first needed, and serve every gate. */
export class Search {
  readonly #vertices = new Map<string, Vertex>();
  readonly #start: Edge;
  #moves = 0;

  constructor(
    readonly model: Model,
    readonly limit: number,
  ) {
    this.#start = this.#edgeOf(model.start());
  }

  /** The shortest way into a gate's state on which its requirement is not met, if there is one. */
  bypassOf({ state, entries, since, isMetBy }: Gate): Verdict {
    const seen = { met: new Set<Vertex>(), unmet: new Set<Vertex>() };
    const visits: Visit[] = [{ edge: this.#start, isMet: false }];
    let isComplete = this.#start.to.configuration.snapshot.status !== 'error';
    for (const visit of visits) {
      const { move, to } = visit.edge;
      let isMet = visit.isMet || isMetBy(move);
      for (const entered of move.entered) {
        if (entered === state && !isMet) return pathTo(visit);
        if (entered === since && entered.parent) isMet = false;
        if (entries?.includes(entered)) isMet = true;
      }
      // All that can follow with the requirement met can follow without, so the worse case covers the better.
      if (seen.unmet.has(to) || (isMet && (!since || seen.met.has(to)))) continue;
      seen[isMet ? 'met' : 'unmet'].add(to);
      to.edges ??= this.#expand(to.configuration);
      isComplete &&= to.edges !== undefined;
      for (const edge of to.edges ?? []) visits.push({ edge, isMet, previous: visit });
    }
    return isComplete ? 'proved' : 'unknown';
  }

  #expand(configuration: Configuration): Edge[] | undefined {
    const isSpent = this.#vertices.size > this.limit || this.#moves > this.limit * MOVES_PER_CONFIGURATION;
    if (isSpent || configuration.queue.length > LONGEST_QUEUE) return undefined;
    try {
      const moves = this.model.movesFrom(configuration);
      this.#moves += moves.length;
      return moves.map((move) => this.#edgeOf(move));
    } catch {
      // Too many choices, or a chart on which XState itself throws, such as a history state with a wrong target.
      this.#moves += this.limit;
      return undefined;
    }
  }

  #edgeOf(move: Move): Edge {
    const key = keyOf(move.to);
    const to = this.#vertices.get(key) ?? { configuration: move.to };
    this.#vertices.set(key, to);
    return { move: { ...move, to: to.configuration }, to };
  }
}

function pathTo(last: Visit): Move[] {
  const moves: Move[] = [];
  for (let visit: Visit | undefined = last; visit; visit = visit.previous) moves.push(visit.edge.move);
  return moves.reverse();
}
