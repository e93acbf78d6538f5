import { execFileSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../src/project/installation.js';
import { gatedChart } from './gatedChart.js';
import { type Compared, median } from './measure.js';

const TURNS = 3;

/** Whole `check` processes, on a chart of 200 states and on `hello` in turns. Any finding throws, a gate not proved too. */
export function measureCheck(root: string, regions: number): Compared {
  const folder = mkdtempSync(join(root, 'check-'));
  writeFileSync(join(folder, 'large.ts'), gatedChart(200, regions));
  const timeOf = (program: string): number => {
    const began = performance.now();
    const args = [join(packageFolder, 'bin', 'stepchart.js'), 'check', program, '--strict', '--project', folder];
    execFileSync(process.execPath, args, { cwd: folder, env: { HOME: folder } });
    return performance.now() - began;
  };
  const turns = Array.from({ length: TURNS }, () => ({ baseMs: timeOf('hello'), ms: timeOf('./large.ts') }));
  return { ms: median(turns.map(({ ms }) => ms)), baseMs: median(turns.map(({ baseMs }) => baseMs)) };
}
