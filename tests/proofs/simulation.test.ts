import { afterAll, expect, it } from 'vitest';
import { sized } from '../support/sized.js';
import { openSite } from './cluster/openSite.js';
import { simulate } from './simulation/simulate.js';
import { unexercised } from './simulation/unexercised.js';

const MOST_SEEDS = 200;
const FEWEST_SEEDS = sized({ quick: 40, long: MOST_SEEDS });

const site = await openSite('simulation');
afterAll(() => site.close());

it('keeps every promise through a batch of seeds that meets each kind of fault', async () => {
  const counts = {};
  // A seed changes its course with every edit, so no fixed few are sure to meet every situation.
  const isEnough = (seeds) => seeds >= FEWEST_SEEDS && unexercised(counts).length === 0;
  for (let seed = 1; seed <= MOST_SEEDS && !isEnough(seed - 1); seed++) {
    const { error } = await simulate(site, seed, counts);
    expect(error, `Replay it with: npm run simulate -- --seeds 1 --from ${seed} --trace`).toBeUndefined();
  }

  expect(unexercised(counts)).toEqual([]);
});

it('plays a seed the same way each time, whichever seeds came before it', async () => {
  const seeds = Array.from({ length: sized({ quick: 5, long: 20 }) }, (_, index) => index + 1);
  const traces = new Map();
  for (const seed of seeds) traces.set(seed, (await simulate(site, seed)).trace);

  for (const seed of seeds.toReversed()) expect((await simulate(site, seed)).trace).toEqual(traces.get(seed));
  expect(new Set([...traces.values()].map(String)).size).toBe(seeds.length);
});
