import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from '../Bench.js';
import { runCommand } from '../processes/command.js';
import type { LineProcess } from '../processes/LineProcess.js';
import { call, startServer } from '../processes/server.js';
import { type Findings, ratioRow } from '../report/Row.js';

const [FEW, MANY] = [50, 500];
const WORKSTREAMS = 5;
/** As many as the small plan has, but for its last few. */
const STEPS = 90;

/** Chains of jobs, each of which also needs a job of the next chain. */
function planOf(size: number): object {
  const workstreams = Array.from({ length: WORKSTREAMS }, (_, stream) => ({
    id: `stream-${stream}`,
    jobs: Array.from({ length: size / WORKSTREAMS }, (_, row) => ({
      id: `${stream}-${row}`,
      objective: `Write part ${row} of chapter ${stream}`,
      depends_on: row === 0 ? [] : [stream, (stream + 1) % WORKSTREAMS].map((other) => `${other}-${row - 1}`),
      outputs: [`${stream}-${row}.md`],
    })),
  }));
  return { workstreams };
}

/** Starts an approved project. A step lasts until the effects that follow from its result have ended too. */
async function begin(folder: string, size: number): Promise<{ server: LineProcess; step(): Promise<number> }> {
  mkdirSync(join(folder, '.claude', 'sequencer'), { recursive: true });
  writeFileSync(join(folder, '.claude', 'sequencer', 'config.json'), '{ "headlessApprovals": true }');
  writeFileSync(join(folder, 'plan.json'), JSON.stringify(planOf(size)));
  const server = await startServer(folder);
  const { instance_id } = (await call(server, 'start', { program: 'project', params: { plan: 'plan.json' } })).reply;
  runCommand(folder, ['approve', instance_id]);
  let view = (await call(server, 'current', { instance_id })).reply;

  async function step(): Promise<number> {
    const [, task, id] = /^# (Do|Review) job (.*)/.exec('text' in view.last_yield ? view.last_yield.text : '') ?? [];
    if (!task) throw new Error(`Unexpected view: ${JSON.stringify(view)}`);
    if (task === 'Do') writeFileSync(join(folder, `${id}.md`), 'Some words.');
    const result = task === 'Do' ? { summary: 'Written.' } : { criteria: [{ met: true, evidence: 'Line 1.' }] };
    const began = performance.now();
    view = (await call(server, 'next', { instance_id, for_step_no: view.step_no, result })).reply;
    while (view.waiting_for?.some(({ type }) => type === 'effect'))
      view = (await call(server, 'current', { instance_id })).reply;
    return performance.now() - began;
  }
  return { server, step };
}

/** In turns, and by the mean, so that the steps that also write the reports count. */
async function round(bench: Bench): Promise<{ ours: number; base: number }> {
  const [large, small] = [await begin(bench.folder(), MANY), await begin(bench.folder(), FEW)];
  let [ours, base] = [0, 0];
  for (let done = 0; done < STEPS; done++) {
    ours += (await large.step()) / STEPS;
    base += (await small.step()) / STEPS;
  }
  await Promise.all([large.server.stop(), small.server.stop()]);
  return { ours, base };
}

export async function project(bench: Bench): Promise<Findings> {
  const rounds = await bench.rounds(3, () => round(bench));
  return { rows: [ratioRow('Mean step in a project of 500 jobs', rounds, { base: '50 jobs', atMost: 3 })] };
}
