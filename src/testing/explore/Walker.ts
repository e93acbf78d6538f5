import { LEANS } from '../values/ValueMaker.js';
import { type Chooser, chooseMove } from './chooseMove.js';
import type { Move } from './Move.js';
import { isOpen, type Point } from './Point.js';

/** The chances that a move is a failure, a timer or an event. */
const FAILURE_RATES = [0, 0.1, 0.3, 0.6, 0.95];
/** A walk keeps one failure rate for a stretch, so that both a long success and a long row of failures come up. */
const MOVES_PER_STRETCH = 25;
/** The share of stretches in which each step ends as it last did. A guard that looks for a lack of progress needs that. */
const REPEATING = 0.25;
/** A walk ends after this many moves in a row that could not be made. */
const MOST_MISSES = 40;

/** Takes runs further by random moves, and keeps what they come upon. */
export class Walker {
  /** The shortest way found to each fault. */
  readonly faults = new Map<string, Point>();
  moves = 0;
  /** The points at which something was reached for the first time, and how often a walk has set out from each. */
  readonly #frontier = new Map<Point, number>();

  constructor(readonly chooser: Chooser) {}

  /**
   * Gives the points on the way, `from` first. It is short of `length` if the run has ended or cannot be moved.
   * `firstFailureRate` is the chance that the first move goes wrong, in place of the stretch's rate.
   */
  async walk(from: Point, length: number, firstFailureRate?: number): Promise<Point[]> {
    const { player, maker } = this.chooser;
    const points = [from];
    let point = from;
    let [failureRate, isRepeating] = [0, false];
    for (let tries = 0, misses = 0; points.length <= length && isOpen(point) && misses < MOST_MISSES; tries++) {
      if (tries % MOVES_PER_STRETCH === 0) {
        maker.fixedLean = maker.random.pick(LEANS);
        failureRate = maker.random.pick(maker.fixedLean ? FAILURE_RATES.slice(0, 2) : FAILURE_RATES);
        isRepeating = maker.random.chance(REPEATING);
      }
      const chance = misses > 2 ? 0.5 : tries === 0 ? (firstFailureRate ?? failureRate) : failureRate;
      const chosen = chooseMove(this.chooser, point.state, chance);
      const move = chosen && isRepeating && misses === 0 ? asBefore(chosen, point) : chosen;
      const next = move && (await player.play(point, move));
      this.moves++;
      if (next) this.note(next);
      // A failure that the program leaves unhandled is no way out of a loop, so another move is tried in its place.
      if (!next || (next.state.outcome?.status === 'failed' && !next.fault)) misses++;
      else {
        misses = 0;
        point = next;
        points.push(next);
      }
    }
    maker.fixedLean = undefined;
    return points;
  }

  /** A point worth going on from, since what lies deep is seldom reached twice by chance. */
  promisingPoint(): Point | undefined {
    const { player, maker } = this.chooser;
    const all = [...this.#frontier];
    const unfinished = all.filter(([{ passages }]) => player.coverage.hasWaysLeft(passages));
    const [leastTried] = unfinished.sort(([, a], [, b]) => a - b);
    const [point, tries = 0] = (maker.random.chance(0.7) && leastTried) || maker.random.pick(all) || [];
    if (point) this.#frontier.set(point, tries + 1);
    return point;
  }

  note(point: Point): void {
    if (this.chooser.player.coverage.add(point.passages) && isOpen(point)) this.#frontier.set(point, 0);
    if (!point.fault) return;
    const known = this.faults.get(point.fault.key);
    if (!known || point.moves.length < known.moves.length) this.faults.set(point.fault.key, point);
  }
}

/** The last move that was made at the same step, if there was one. */
function asBefore(move: Move, { moves }: Point): Move {
  return moves.findLast((earlier) => 'at' in move && 'at' in earlier && earlier.at.state === move.at.state) ?? move;
}
