import { cpus, loadavg, type } from 'node:os';
import { Argument, Command, Option } from 'commander';
import { Bench } from './Bench.js';
import { check } from './parts/check.js';
import { fanOut } from './parts/fanOut.js';
import { hooks } from './parts/hooks.js';
import { http } from './parts/http.js';
import { inspector } from './parts/inspector.js';
import { longRun } from './parts/longRun.js';
import { memory } from './parts/memory.js';
import { peer } from './parts/peer.js';
import { postgres } from './parts/postgres.js';
import { programs } from './parts/programs.js';
import { project } from './parts/project.js';
import { sandbox } from './parts/sandbox.js';
import { start } from './parts/start.js';
import { stdio } from './parts/stdio.js';
import { storedRuns } from './parts/storedRuns.js';
import { profile } from './profile/profile.js';
import { subjects } from './profile/subjects.js';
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
  postgres,
  http,
  sandbox,
  'fan-out': fanOut,
  check,
  hooks,
  inspector,
  project,
};

const command = new Command('npm run bench --')
  .addArgument(new Argument('[parts...]', 'without any, all of them').choices(Object.keys(parts)))
  .option('--quick', 'one round of each, for tuning')
  .addOption(new Option('--profile <subjects...>', 'show where the time goes').choices(Object.keys(subjects)))
  .option('--record', 'write the figures into docs/benchmarks.md, and the plot into docs/images')
  .parse();
const options = command.opts<{ quick?: boolean; profile?: string[]; record?: boolean }>();

/** Prints a table as soon as it is measured, and records it with the conditions that it was measured in. */
async function report(
  name: string,
  measure: (bench: Bench) => Promise<Omit<Findings, 'rows'> & { lines: string[][] }>,
) {
  const bench = new Bench(options.quick ?? false);
  const clear = (): void => bench.clear();
  process.once('exit', clear);
  const [ms, { lines, remark, plot }] = await timed(() => measure(bench));
  process.off('exit', clear);
  clear();
  const machine = `Node ${process.versions.node} on ${type()}, ${cpus().length} × ${cpus()[0]?.model}`;
  const rounds = bench.mostRounds > 1 ? `up to ${bench.mostRounds} rounds` : 'one round';
  const caption = `${remark ? `${remark} ` : ''}${machine}, load ${loadavg()[0]?.toFixed(1)}; ${rounds}.`;
  console.log(`\n${name}, in ${Math.round(ms / 1000)} s\n\n${table(lines, true)}\n${caption}`);
  if (options.record) record(name, `${table(lines, false)}\n\n${caption}`, plot);
}

// An exit clears up, and a signal alone would not.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

const { profile: profiled } = options;
for (const name of command.args.length > 0 || profiled ? command.args : Object.keys(parts)) {
  await report(name, async (bench) => {
    const findings = await (parts[name] as typeof peer)(bench);
    return { ...findings, lines: linesOf(findings.rows) };
  });
}
if (profiled) await report('profile', async (bench) => ({ lines: await profile(bench, profiled) }));
