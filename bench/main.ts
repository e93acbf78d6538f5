import { cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { Bench } from './Bench.js';
import { check } from './parts/check.js';
import { fanOut } from './parts/fanOut.js';
import { hooks } from './parts/hooks.js';
import { inspector } from './parts/inspector.js';
import { longRun } from './parts/longRun.js';
import { memory } from './parts/memory.js';
import { peer } from './parts/peer.js';
import { programs } from './parts/programs.js';
import { project } from './parts/project.js';
import { start } from './parts/start.js';
import { stdio } from './parts/stdio.js';
import { storedRuns } from './parts/storedRuns.js';
import type { Findings } from './report/Row.js';
import { record } from './report/record.js';
import { linesOf, table } from './report/table.js';
import { timed } from './timing.js';

const parts: Record<string, (bench: Bench) => Promise<Findings>> = {
  peer,
  stdio,
  start,
  'long-run': longRun,
  'stored-runs': storedRuns,
  programs,
  memory,
  'fan-out': fanOut,
  check,
  hooks,
  inspector,
  project,
};

const command = new Command('npm run bench --')
  .addArgument(new Argument('[parts...]', 'without any, all of them').choices(Object.keys(parts)))
  .option('--quick', 'one round of each, for tuning')
  .option('--record', 'write the figures into docs/benchmarks.md, and the plot into docs/images')
  .parse();
const options = command.opts<{ quick?: boolean; record?: boolean }>();

const machine = `Node ${process.versions.node} on ${process.platform}, ${cpus().length} × ${cpus()[0]?.model}`;
console.log(machine);
for (const name of command.args.length > 0 ? command.args : Object.keys(parts)) {
  const bench = new Bench(options.quick ?? false);
  try {
    const [ms, { rows, remark, plot }] = await timed(() => (parts[name] as typeof peer)(bench));
    console.log(
      `\n${name}, in ${Math.round(ms / 1000)} s\n\n${table(linesOf(rows), true)}${remark ? `\n${remark}` : ''}`,
    );
    if (options.record) record(name, table(linesOf(rows), false), plot);
  } finally {
    bench.clear();
  }
}
