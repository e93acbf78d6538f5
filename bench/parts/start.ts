import type { Bench } from '../Bench.js';
import { startHello, timeBareNode, timeNaming } from '../processes/command.js';
import { call, startServer } from '../processes/server.js';
import { type Findings, ratioRow } from '../report/Row.js';
import { inTurns } from '../timing.js';

export async function timeToTools(folder: string, env?: NodeJS.ProcessEnv): Promise<number> {
  const began = performance.now();
  const server = await startServer(folder, { env });
  const line = await server.request('tools/list');
  const ms = performance.now() - began;
  await server.stop();
  if (!line.includes('sequencer_next')) throw new Error(`Unexpected reply: ${line}`);
  return ms;
}

async function timeToFirstCall(folder: string): Promise<number> {
  const began = performance.now();
  const server = await startServer(folder);
  await server.request('tools/list');
  await call(server, 'list');
  const ms = performance.now() - began;
  await server.stop();
  return ms;
}

export async function start(bench: Bench): Promise<Findings> {
  const folder = bench.folder();
  const id = startHello(folder);
  const sides = {
    base: () => timeBareNode(folder),
    tools: () => timeToTools(folder),
    firstCall: () => timeToFirstCall(folder),
    show: () => timeNaming(id, folder, ['show', id]),
  };
  const rounds = await bench.rounds(5, () => inTurns(sides, 5));
  const of = (side: keyof typeof sides) => rounds.map((round) => ({ ours: round[side], base: round.base }));
  return {
    rows: [
      ratioRow('Start to the answer to `tools/list`', of('tools'), { base: 'a bare Node', atMost: 2 }),
      ratioRow('And on to the answer to a `sequencer_list`', of('firstCall'), { base: 'a bare Node' }),
      ratioRow('`show` from the command line', of('show'), { base: 'a bare Node', atMost: 3 }),
    ],
  };
}
