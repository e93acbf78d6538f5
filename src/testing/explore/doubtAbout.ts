import type { AnyStateNode } from 'xstate';
import { allNodes } from '../../engine/pendingWork.js';
import type { Program } from '../../programs/Program.js';
import { transitionsOf } from '../../steps/chart.js';
import { guardSource } from './guardSource.js';
import { literalsIn } from './literalsIn.js';
import type { Point } from './Point.js';

/** A loop that counts to more than this may have an end that no explored run was long enough to reach. */
const LONGEST_COUNT = 200;

/**
 * Why a loop that no run has left may yet have a way out, if it may.
 * `early` is a point from before it went round much, and `openNames` are the results' properties that can hold anything.
 */
export function doubtAbout(
  loop: readonly Point[],
  early: Point,
  program: Program,
  openNames: ReadonlySet<string>,
): string | undefined {
  const undecided = undecidedStates(loop);
  if (undecided.length === 0) return undefined;
  const text = undecided.map((state) => guardSource(state, program)).join('\n');
  const words = new Set(text.match(/[\p{L}\p{N}_$]+/gu));
  const moves = loop.flatMap((point) => point.moves.at(-1) ?? []);
  if (moves.some(({ type }) => type === 'stub')) return 'a guard may want another result from a stub';

  const open = [...openNames].flatMap((name) => name.split('|'));
  if (moves.some(({ type }) => type === 'exit')) open.push('stdout', 'stderr');
  if (moves.some((move) => 'note' in move)) open.push('note');
  const series = seriesIn(loop, words);
  const read = open.length > 0 && (open.find((name) => words.has(name)) ?? [...series].find(isErratic)?.[0]);
  if (read) return `a guard reads \`${read}\`, and may want a value that was not tried`;
  if (open.length > 0 && series.size === 0 && /\(\s*(\w+\.)?(context|event)\s*[,)]/.test(text)) {
    return 'a guard calls other code, which may want a value that was not tried';
  }
  const counts = [...literalsIn(text).numbers, ...[...seriesIn([early], words).values()].flat()];
  const isLarge = (count: unknown): boolean => typeof count === 'number' && Math.abs(count) > LONGEST_COUNT;
  return counts.some(isLarge) ? 'it may only be counting to a large number' : undefined;
}

/** The states in and around a loop that have guards, and a transition that the loop never takes. */
function undecidedStates(loop: readonly Point[]): AnyStateNode[] {
  const passages = loop.flatMap((point) => point.passages);
  const taken = new Set(passages.map(({ transition }) => transition));
  const states = new Set(passages.map(({ state }) => state));
  for (const { parent } of states) if (parent) states.add(parent);
  return [...states].filter((state) => {
    const ways = transitionsOf(state);
    return ways.some(({ guard }) => guard) && ways.some((way) => !taken.has(way));
  });
}

/** The values that the contexts held, in order, under each key that the guards name. Objects are looked into. */
function seriesIn(points: readonly Point[], words: ReadonlySet<string>): Map<string, unknown[]> {
  const series = new Map<string, unknown[]>();
  function visit(value: unknown, key: string): void {
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
      for (const [name, member] of Object.entries(value)) visit(member, name);
    } else if (words.has(key)) {
      if (!series.has(key)) series.set(key, []);
      series.get(key)?.push(value);
    }
  }
  for (const { node } of points.flatMap(({ state }) => allNodes(state))) if ('context' in node) visit(node.context, '');
  return series;
}

/** Whether values follow what was made up, as a counter, a flag or a constant does not. */
function isErratic([, values]: [string, unknown[]]): boolean {
  const isCounter = [1, -1].some((sign) =>
    values.every((value, at) => typeof value === 'number' && sign * (value - Number(values[at - 1] ?? value)) >= 0),
  );
  const samples = values.slice(0, 50).map((value) => JSON.stringify(value));
  return !isCounter && new Set(samples).size > 3;
}
