import { isRecord, type Json } from '../../values/json.js';
import type { Move, Sequence } from './Move.js';
import type { Player } from './Player.js';
import { isOpen, type Point } from './Point.js';

/** In moves played, so that the result does not depend on the machine's speed. */
const EFFORT = 6000;

/** The smallest sequence found that ends at a point for which `shows` holds. It stops after `mostGains` of them. */
export async function shrink(
  player: Player,
  found: Point,
  shows: (point: Point) => boolean | Promise<boolean>,
  mostGains = Number.POSITIVE_INFINITY,
): Promise<Point> {
  let spent = 0;

  async function replay({ params, moves }: Sequence): Promise<Point | undefined> {
    let point = await player.start(params);
    for (const move of moves) {
      if (!point || !isOpen(point)) break;
      spent++;
      point = (await player.play(point, move)) ?? point;
    }
    return point;
  }

  async function firstSmaller(than: Point): Promise<Point | undefined> {
    for (const candidate of smaller(than)) {
      if (++spent > EFFORT) return undefined;
      const point = await replay(candidate);
      if (point && (await shows(point))) return point;
    }
    return undefined;
  }

  let best = found;
  for (let gains = 0; gains < mostGains; gains++) {
    const next = await firstSmaller(best);
    if (!next) break;
    best = next;
  }
  return best;
}

function* smaller({ params, moves }: Sequence): Generator<Sequence> {
  // Halves at first, and then every short length, since a loop can only be left out whole.
  for (let size = moves.length; size > 0; size = size > 8 ? Math.ceil(size / 2) : size - 1) {
    for (let from = 0; from + size <= moves.length; from += size > 8 ? size : 1) {
      yield { params, moves: moves.toSpliced(from, size) };
    }
  }
  for (const value of simpler(params)) yield { params: value, moves };
  for (const [index, move] of moves.entries()) {
    for (const plainer of plainerMoves(move)) yield { params, moves: moves.with(index, plainer) };
  }
}

function* plainerMoves(move: Move): Generator<Move> {
  if ('value' in move) for (const value of simpler(move.value)) yield { ...move, value };
  if ('note' in move && move.note) yield { ...move, note: '' };
  if (move.type === 'exit' && (move.result.stdout || move.result.stderr)) {
    yield { ...move, result: { exitCode: move.result.exitCode } };
  }
}

/** Some of these break the value's schema. The player refuses those. */
function* simpler(value: Json): Generator<Json> {
  if (value === true) yield false;
  else if (typeof value === 'string') yield* ['', 'a'].filter(({ length }) => length < value.length);
  else if (typeof value === 'number') {
    const nearer = [0, 1, Math.trunc(value / 2), Math.trunc(value) - Math.sign(value)];
    yield* nearer.filter((other) => Math.abs(other) < Math.abs(value));
  } else if (Array.isArray(value)) {
    for (const index of value.keys()) yield value.toSpliced(index, 1);
    for (const [index, item] of value.entries()) for (const other of simpler(item)) yield value.with(index, other);
  } else if (isRecord(value)) {
    const entries = Object.entries(value);
    for (const index of entries.keys()) yield Object.fromEntries(entries.toSpliced(index, 1));
    for (const [key, member] of entries) for (const other of simpler(member)) yield { ...value, [key]: other };
  }
}
