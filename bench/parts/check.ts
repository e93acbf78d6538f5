import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from '../Bench.js';
import { gatedChart } from '../gatedChart.js';
import { runCommand } from '../processes/command.js';
import { type Findings, ratioRow } from '../report/Row.js';
import { inTurns } from '../timing.js';

/** Whole `check` processes. Any finding throws, a gate not proved too. */
export async function check(bench: Bench): Promise<Findings> {
  const folder = bench.folder();
  writeFileSync(join(folder, 'chain.ts'), gatedChart(200, 1));
  writeFileSync(join(folder, 'regions.ts'), gatedChart(200, 4));
  const timerOf = (program: string) => (): number => runCommand(folder, ['check', program, '--strict']).ms;
  const sides = { base: timerOf('hello'), chain: timerOf('./chain.ts'), regions: timerOf('./regions.ts') };
  const rounds = await bench.rounds(5, () => inTurns(sides, 1));
  const of = (side: keyof typeof sides) => rounds.map((round) => ({ ours: round[side], base: round.base }));
  return {
    rows: [
      ratioRow('`check` of 200 states with gates', of('chain'), { base: '`check hello`', atMost: 3 }),
      ratioRow('The same, in 4 parallel regions', of('regions'), { base: '`check hello`', atMost: 3 }),
    ],
  };
}
