import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { featuresIn } from './featuresIn.js';
import { PlainRun } from './PlainRun.js';

/** An answer goes to one of the steps that are open. With none open, time passes instead. */
function aimed(move, steps) {
  if (move.type !== 'result' && move.type !== 'error') return move;
  if (steps.length === 0) return { type: 'wait', ms: 10 };
  const given = move.type === 'result' ? { result: { value: move.pick } } : { error: `Cannot do ${move.pick}.` };
  return { type: 'reply', step: steps[move.pick % steps.length].step, given };
}

/** Plays a script on both sides, and throws at the first difference. Tells what the two were seen to agree on. */
export async function compareRuns(stored, chart, script) {
  const plain = new PlainRun(chart);
  const features = new Set();
  let comparisons = 0;
  if (!plain.outOfScope) await stored.start(chart);
  while (!plain.outOfScope) {
    const picture = await stored.picture();
    // The matcher is slow, so it only explains a difference.
    if (!isDeepStrictEqual(picture, plain.picture)) {
      expect(picture, `after ${comparisons} moves (${stored.failure ?? 'no failure'})`).toStrictEqual(plain.picture);
    }
    for (const feature of featuresIn(picture)) features.add(feature);
    if (plain.time.cancelled > 0) features.add('cancel');
    const next = script[comparisons++];
    if (!next || picture.outcome) break;
    const move = aimed(next, picture.steps);
    plain.play(move);
    if (!plain.outOfScope) await stored.play(move);
  }
  return { features, comparisons, stepsOnKeptActors: stored.stepsOnKeptActors, cutShortBy: plain.outOfScope };
}
