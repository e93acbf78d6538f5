import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Bench } from '../Bench.js';
import { benchFolder } from '../processes/places.js';
import { amount } from '../report/Row.js';
import { type Subject, subjects } from './subjects.js';
import { summarise } from './summarise.js';

const DEAREST_FUNCTIONS = 20;

/** Each entry's part of the whole, the largest first. */
function partsOf(times: Map<string, number>, whole: number): [name: string, part: number][] {
  return [...times].map(([name, ms]): [string, number] => [name, ms / whole]).sort(([, a], [, b]) => b - a);
}

/** Prints each subject's dearest functions, and gives the lines of a table of shares, with a column for each subject. */
export async function profile(bench: Bench, names: readonly string[]): Promise<string[][]> {
  const kept = mkdtempSync(join(tmpdir(), 'stepchart-profiles-'));
  const columns: { msEach: number; parts: Map<string, number> }[] = [];
  for (const name of names) {
    const files: string[] = [];
    const count = await (subjects[name] as Subject)(bench.folder(), (from) => {
      files.push(join(kept, `${name}-${files.length + 1}.cpuprofile`));
      const NODE_OPTIONS = `--require ${JSON.stringify(join(benchFolder, 'drivers', 'profiler.cjs'))}`;
      return { NODE_OPTIONS, BENCH_PROFILE_FILE: files.at(-1), BENCH_PROFILE_FROM: from };
    });
    const { shares, functions } = summarise(files.map((file) => JSON.parse(readFileSync(file, 'utf8'))));
    const ms = [...shares.values()].reduce((sum, each) => sum + each, 0);
    console.log(`\n${name}: ${files[0]}`);
    for (const [place, part] of partsOf(functions, ms).slice(0, DEAREST_FUNCTIONS))
      console.log(`${(100 * part).toFixed(1).padStart(6)}%  ${place}`);
    columns.push({ msEach: ms / count, parts: new Map(partsOf(shares, ms)) });
  }

  const percents = (share: string): number[] => columns.map(({ parts }) => Math.round(100 * (parts.get(share) ?? 0)));
  const shares = [...new Set(columns.flatMap(({ parts }) => [...parts.keys()]))];
  return [
    ['Share', ...names.map((name) => `\`${name}\``)],
    ...shares
      .filter((share) => percents(share).some(Boolean))
      .map((share) => [share, ...percents(share).map((percent) => (percent ? `${percent}%` : ''))]),
    ['Busy for each, under the profiler', ...columns.map(({ msEach }) => amount(msEach, 'ms'))],
  ];
}
