import type { RunState } from '../../engine/RunState.js';
import type { Sighting } from './faultOf.js';
import type { Sequence } from './Move.js';
import type { Passage } from './watch.js';

/** A run after a sequence of moves. It never changes, so any number of runs can go on from it. */
export interface Point extends Sequence {
  readonly state: RunState;
  readonly now: number;
  /** Of the last move. */
  readonly passages: readonly Passage[];
  readonly fault?: Sighting;
}

/** Whether a run can go on from here. */
export function isOpen({ state, fault }: Point): boolean {
  return !state.outcome && !fault;
}
