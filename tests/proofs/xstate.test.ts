import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { sized } from '../support/sized.js';
import { createWorld, projectOf } from '../support/world.js';
import { charts, scripts } from './charts/arbitraries.js';
import { compareRuns } from './charts/compareRuns.js';
import { StoredRun } from './charts/StoredRun.js';
import { storeWithoutFsync } from './charts/storeWithoutFsync.js';

// For a longer search: PROOF_RUNS=2000 PROOF_SEED=2 npx vitest run tests/proofs/xstate.test.ts
const numRuns = Number(process.env.PROOF_RUNS ?? 120);
/** After this many charts, the search stops once every feature has been met. */
const fewestRuns = process.env.PROOF_RUNS ? numRuns : sized({ quick: 30, long: numRuns });
const seed = Number(process.env.PROOF_SEED ?? 1);

const routes = ['raise', ...['parent', 'invoked', 'kid', 'peer', 'system'].map((to) => `send to ${to}`)];
const features = [
  ...['entry', 'exit', 'parallel', 'shallow history', 'deep history', 'always', 'compound done', 'parallel done'],
  ...['numeric after', 'named after', 'cancel', 'timers that are due together', 'outside event'],
  ...routes.flatMap((route) => [route, `delayed ${route}`]),
  ...['step', 'child', 'fanOut', 'spawned child'].flatMap((actor) => [`${actor} done`, `${actor} error`]),
  ...['several open steps', 'a step three levels down', 'a machine three levels down', 'a fanOut under way'],
  ...['named spawn', 'anonymous spawn', 'stopChild', 'stopChild again', 'onSnapshot', 'syncSnapshot', 'reducer'],
  ...['a ref to a live child', 'a ref to a stopped child', 'read through a ref', 'an ended child that is still held'],
  ...['a completed run', 'a failed run', 'a stalled run'],
];

it(
  'runs random charts as XState does, whether it restores them from the database at every move or keeps their actors',
  async () => {
    const world = createWorld();
    const project = projectOf(world);
    const store = await storeWithoutFsync(project);
    // XState warns of each event for a stopped actor, and these charts send many.
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    world.onCleanup(() => warn.mockRestore());
    world.onCleanup(() => store.close());
    const runs = [];
    const runsWith = (feature) => runs.filter((run) => run.features.has(feature)).length;

    await fc.assert(
      fc.asyncProperty(charts, scripts, async (chart, script) => {
        if (runs.length >= fewestRuns && features.every(runsWith)) return;
        runs.push(await compareRuns(new StoredRun(project, store), chart, script));
        warn.mockClear();
      }),
      // A chart is too large to shrink in good time; the difference in the logs says more.
      { seed, numRuns, unbiased: true, endOnFailure: true, reporter: report },
    );

    const comparisons = runs.reduce((sum, run) => sum + run.comparisons, 0);
    const stepsOnKeptActors = runs.reduce((sum, run) => sum + run.stepsOnKeptActors, 0);
    const cutShort = runs.filter((run) => run.cutShortBy).length;
    if (process.env.PROOF_RUNS) {
      console.info(
        { numRuns, comparisons, stepsOnKeptActors, cutShort },
        Object.fromEntries(features.map((name) => [name, runsWith(name)])),
      );
    }
    expect(features.filter((feature) => runsWith(feature) === 0)).toEqual([]);
    expect(comparisons).toBeGreaterThan(5 * runs.length);
    expect(stepsOnKeptActors).toBeGreaterThan(runs.length);
    expect(cutShort).toBeLessThan(runs.length / 5);
  },
  1000 * numRuns,
);

function report({ failed, numRuns: chart, errorInstance }) {
  if (!failed) return;
  errorInstance.message = `Chart ${chart} of seed ${seed}: ${errorInstance.message}`;
  throw errorInstance;
}
