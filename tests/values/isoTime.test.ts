import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isoTime } from '../../src/values/isoTime.js';

it('writes any moment as a Date does', () => {
  const near = fc.double({ min: -120_000, max: 120_000, noNaN: true });
  const anywhere = fc.integer({ min: -8.64e15, max: 8.64e15 });
  fc.assert(
    fc.property(fc.oneof(near, anywhere), (time) => {
      expect(isoTime(time)).toBe(new Date(time).toISOString());
    }),
    { seed: 1, numRuns: 3000, examples: [[8.64e15], [-8.64e15], [59_999], [60_000], [-1]] },
  );
});
