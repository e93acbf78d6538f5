import { leafStates } from '../../engine/pendingWork.js';
import { quoteAll } from '../../values/text.js';
import { doubtAbout } from './doubtAbout.js';
import { describeSequence } from './Move.js';
import { isOpen, type Point } from './Point.js';
import type { ExploredFault } from './Report.js';
import { shrink } from './shrink.js';
import type { Walker } from './Walker.js';

const LONG_WALK = 1000;

/** Looks into runs that go on and on, for a loop that no choice leaves. */
export class Loops {
  readonly faults: ExploredFault[] = [];
  /** The places that lie in a loop which has been looked into. */
  readonly #known = new Set<string>();

  constructor(readonly walker: Walker) {}

  /** `way` is a walk that has not ended. */
  async examine(way: readonly Point[]): Promise<void> {
    const { player, maker } = this.walker.chooser;
    const from = way.at(-1) as Point;
    if (this.#known.has(placeOf(from))) return;
    const { obstacles } = player;
    maker.openNames.clear();
    const points = (await this.walker.walk(from, LONG_WALK)).slice(LONG_WALK / 2);
    if (points.length <= LONG_WALK / 2 || !points.every(isOpen)) return;

    const places = new Set(points.map(placeOf));
    const isKnown = [...places].some((place) => this.#known.has(place));
    for (const place of places) this.#known.add(place);
    // The way out may be the very move that could not be made, which is reported already.
    if (isKnown || player.obstacles > obstacles) return;

    const names = [...new Set(points.flatMap(({ state }) => leafStates(state)))].sort();
    const doubt = doubtAbout(points, from, player.program, maker.openNames);
    const goesRound = `stayed in ${quoteAll(names.slice(0, 8))} for ${LONG_WALK / 2} moves`;
    if (doubt)
      return player.markUnexplored(names[0] ?? '', `A run ${goesRound}, but ${doubt}. Cover its end in a test.`);

    const isTrapped = async (point: Point): Promise<boolean> =>
      isOpen(point) && places.has(placeOf(point)) && !(await this.#canLeave(point, places));
    let first = points[0] as Point;
    for (const point of way) {
      if (await isTrapped(point)) {
        first = point;
        break;
      }
    }
    const smallest = await shrink(player, first, isTrapped, 12);
    this.faults.push({
      kind: 'endless',
      state: leafStates(smallest.state)[0] ?? '',
      message:
        `The run never ends: it ${goesRound}, whatever results, failures, timers and events came. ` +
        'Give the loop a way to a final state, with a guard that can pass.',
      sequence: describeSequence(smallest),
    });
  }

  async #canLeave(point: Point, places: ReadonlySet<string>): Promise<boolean> {
    for (let tries = 0; tries < 8; tries++) {
      const points = await this.walker.walk(point, 25);
      if (points.some((next) => !isOpen(next) || !places.has(placeOf(next)))) return true;
    }
    return false;
  }
}

function placeOf({ state }: Point): string {
  return leafStates(state).sort().join();
}
