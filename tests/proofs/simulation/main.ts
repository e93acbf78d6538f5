import { parseArgs } from 'node:util';
import { openSite } from '../cluster/openSite.js';
import { simulate } from './simulate.js';
import { unexercised } from './unexercised.js';

const { from, seeds, trace, store } = readOptions();
const postgres = store === 'postgres' && (await (await import('../../support/postgresServer.js')).startPostgres());
const site = await openSite('simulation', postgres ? postgres.url : undefined);
const began = performance.now();
const counts = {};
let seed = from;
let failure = null;

process.on('unhandledRejection', (error) => {
  failure ??= error;
});
for (; seed < from + seeds; seed++) {
  const played = await simulate(site, seed, counts);
  failure ??= played.error;
  if (trace) for (const words of played.trace) console.log(words.join(' '));
  // A seed never lets the event loop turn, and a rejection that nothing handled must be laid to the right seed.
  await new Promise(setImmediate);
  if (failure) break;
}
await site.close();
if (postgres) await postgres.close();

if (failure) {
  console.error(failure);
  console.error(
    `\nSeed ${seed} failed. Replay it with: npm run simulate -- --store ${store} --seeds 1 --from ${seed} --trace`,
  );
  process.exitCode = 1;
} else {
  const seconds = (performance.now() - began) / 1000;
  for (const what of Object.keys(counts).sort()) console.log(`${`${counts[what]}`.padStart(9)}  ${what}`);
  const missed = unexercised(counts);
  if (missed.length > 0) console.log(`\nNot met in these seeds: ${missed.join(', ')}.`);
  console.log(`\nSeeds ${from} to ${seed - 1} passed in ${seconds.toFixed(1)} s.`);
}

function readOptions() {
  const options = {
    seeds: { type: 'string', default: '1000' },
    from: { type: 'string', default: '1' },
    store: { type: 'string', default: 'sqlite' },
    trace: { type: 'boolean' },
  };
  try {
    const { seeds, from, trace, store } = parseArgs({ options }).values;
    if (/^[1-9]\d{0,14}$/.test(seeds) && /^\d{1,15}$/.test(from) && /^(sqlite|postgres)$/.test(store))
      return { seeds: +seeds, from: +from, trace, store };
  } catch (error) {
    console.error(error.message);
  }
  console.error('Usage: npm run simulate -- [--seeds COUNT] [--from FIRST_SEED] [--store sqlite|postgres] [--trace]');
  process.exit(2);
}
