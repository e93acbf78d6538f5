import { expect, it, onTestFinished } from 'vitest';
import { SharedTimeLimit } from '../../src/programs/SharedTimeLimit.js';
import { TimeLimitPassed } from '../../src/programs/withTimeLimit.js';
import { limits } from '../../src/values/limits.js';

const spin = (ms) => () => {
  for (const until = performance.now() + ms; performance.now() < until; );
  return ms;
};

it('gives each task of a turn the whole limit, whatever those before it have used', async () => {
  const { transitionMs } = limits;
  limits.transitionMs = 1000;
  onTestFinished(() => Object.assign(limits, { transitionMs }));
  const limit = new SharedTimeLimit();
  // Those that end take longer than the limit together, and each a small part of it.
  const lengths = [0, 0, Number.POSITIVE_INFINITY, ...Array(20).fill(80)];

  const outcomes = await Promise.allSettled(lengths.map(async (ms) => limit.run(spin(ms))));

  expect(outcomes.map(({ value, reason }) => value ?? reason)).toEqual(lengths.with(2, expect.any(TimeLimitPassed)));
});
