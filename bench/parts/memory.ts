import type { Bench } from '../Bench.js';
import { startRun, startServer } from '../processes/server.js';
import { type Findings, figureRow, ratioRow } from '../report/Row.js';
import { median } from '../timing.js';

const [RUNS, PASSES, STEPS_PER_READING] = [1000, 10, 250];

/** The resident set as it goes. All runs are open at once and are answered in rotation, which no cache of runs survives. */
async function readings(bench: Bench): Promise<number[]> {
  const server = await startServer(bench.folder());
  const runs = [];
  while (runs.length < RUNS) runs.push(await startRun(server));
  const bytes: number[] = [];
  for (let pass = 0; pass < PASSES; pass++) {
    for (const [index, { step }] of runs.entries()) {
      await step();
      if ((index + 1) % STEPS_PER_READING === 0) bytes.push(server.residentBytes());
    }
  }
  await server.stop();
  return bytes;
}

export async function memory(bench: Bench): Promise<Findings> {
  // Nothing is timed, so the rounds run side by side.
  const started = await bench.rounds(3, () => ({ bytes: readings(bench) }));
  const rounds = await Promise.all(started.map(({ bytes }) => bytes));
  const quarter = (bytes: number[], index: number): number =>
    median(bytes.slice((bytes.length * index) / 4, (bytes.length * (index + 1)) / 4));
  const last = rounds.map((bytes) => bytes.at(-1) ?? Number.NaN);
  const growth = rounds.map((bytes) => ({ ours: quarter(bytes, 3), base: quarter(bytes, 1) }));
  return {
    rows: [
      figureRow('Resident memory after 10,000 steps over 1,000 runs', last, 'bytes', { atMost: 150e6 }),
      ratioRow('Level: the last quarter of those steps', growth, { base: 'the second', unit: 'bytes', atMost: 1.05 }),
    ],
  };
}
