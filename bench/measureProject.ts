import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../src/project/installation.js';
import type { View } from '../src/runs/view.js';
import type { Compared } from './measure.js';
import { environmentIn, type Peer, startServer } from './Peer.js';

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

async function call(server: Peer, tool: string, args: object): Promise<View> {
  return JSON.parse(JSON.parse(await server.callTool(tool, args)).result.content[0].text);
}

/** Starts an approved project. A step lasts until the effects that follow from its result have ended too. */
async function begin(root: string, size: number): Promise<{ server: Peer; step(): Promise<number> }> {
  const folder = mkdtempSync(join(root, 'project-'));
  mkdirSync(join(folder, '.claude', 'sequencer'), { recursive: true });
  writeFileSync(join(folder, '.claude', 'sequencer', 'config.json'), '{ "headlessApprovals": true }');
  writeFileSync(join(folder, 'plan.json'), JSON.stringify(planOf(size)));
  const server = startServer(folder);
  await server.handshake();
  const { instance_id } = await call(server, 'start', { program: 'project', params: { plan: 'plan.json' } });
  const approve = [join(packageFolder, 'bin', 'stepchart.js'), 'approve', instance_id, '--project', folder];
  execFileSync(process.execPath, approve, { env: environmentIn(folder), stdio: 'ignore' });
  let view = await call(server, 'current', { instance_id });

  async function step(): Promise<number> {
    const [, task, id] = /^# (Do|Review) job (.*)/.exec('text' in view.last_yield ? view.last_yield.text : '') ?? [];
    if (!task) throw new Error(`Unexpected view: ${JSON.stringify(view)}`);
    if (task === 'Do') writeFileSync(join(folder, `${id}.md`), 'Some words.');
    const result = task === 'Do' ? { summary: 'Written.' } : { criteria: [{ met: true, evidence: 'Line 1.' }] };
    const began = performance.now();
    view = await call(server, 'next', { instance_id, for_step_no: view.step_no, result });
    while (view.waiting_for?.some(({ type }) => type === 'effect'))
      view = await call(server, 'current', { instance_id });
    return performance.now() - began;
  }
  return { server, step };
}

/** In turns, and by the mean, so that the steps that also write the reports count. */
export async function measureProject(root: string): Promise<Compared> {
  const [large, small] = [await begin(root, MANY), await begin(root, FEW)];
  let [ms, baseMs] = [0, 0];
  for (let done = 0; done < STEPS; done++) {
    ms += (await large.step()) / STEPS;
    baseMs += (await small.step()) / STEPS;
  }
  await Promise.all([large.server.stop(), small.server.stop()]);
  return { ms, baseMs };
}
