import type { Bench } from '../Bench.js';
import { startRun, startServer } from '../processes/server.js';
import { type Findings, figureRow, ratioRow } from '../report/Row.js';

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
  // The resident set rises and falls with V8's collections, so one reading says little. A leak raises the peaks.
  const peaks = rounds.map((bytes) => Math.max(...bytes));
  const halves = rounds.map((bytes) => ({
    ours: Math.max(...bytes.slice(bytes.length / 2)),
    base: Math.max(...bytes.slice(0, bytes.length / 2)),
  }));
  return {
    rows: [
      figureRow('Resident memory at its highest, in 10,000 steps over 1,000 runs', peaks, 'bytes', { atMost: 150e6 }),
      ratioRow('Level: its highest in the last 5,000', halves, { base: 'the first 5,000', unit: 'bytes', atMost: 1.1 }),
    ],
  };
}
