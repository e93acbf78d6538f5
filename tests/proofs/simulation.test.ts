import { describe, expect, it } from 'vitest';
import { sized } from '../support/sized.js';
import { bothStores, testStore } from '../support/stores.js';
import { siteOn } from './cluster/siteOn.js';
import { simulate } from './simulation/simulate.js';
import { unexercised } from './simulation/unexercised.js';

const MOST_SEEDS = 200;

describe.each(bothStores)('on %s', (store) => {
  const site = siteOn(store, 'simulation');
  const isShare = store !== testStore;
  const fewestSeeds = isShare ? 12 : sized({ quick: 40, long: MOST_SEEDS });
  const missed = (counts) =>
    isShare ? ['commit lost a race', 'effect taken over'].filter((what) => !counts[what]) : unexercised(counts);

  it('keeps every promise through a batch of seeds that meets each kind of fault', async () => {
    const counts = {};
    // A seed changes its course with every edit, so no fixed few are sure to meet every situation.
    const isEnough = (seeds) => seeds >= fewestSeeds && missed(counts).length === 0;
    for (let seed = 1; seed <= MOST_SEEDS && !isEnough(seed - 1); seed++) {
      const { error } = await simulate(site, seed, counts);
      const replay = `npm run simulate -- --store ${store} --seeds 1 --from ${seed} --trace`;
      expect(error, `Replay it with: ${replay}`).toBeUndefined();
    }

    expect(missed(counts)).toEqual([]);
  });

  it('plays a seed the same way each time, whichever seeds came before it', async () => {
    const seeds = Array.from({ length: isShare ? 2 : sized({ quick: 5, long: 20 }) }, (_, index) => index + 1);
    const traces = new Map();
    for (const seed of seeds) traces.set(seed, (await simulate(site, seed)).trace);

    for (const seed of seeds.toReversed()) expect((await simulate(site, seed)).trace).toEqual(traces.get(seed));
    expect(new Set([...traces.values()].map(String)).size).toBe(seeds.length);
  });
});
