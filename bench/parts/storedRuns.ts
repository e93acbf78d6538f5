import type { RunList } from '../../src/runs/list.js';
import type { Bench } from '../Bench.js';
import { call, type Server, startRun, startServer } from '../processes/server.js';
import { type Findings, ratioRow } from '../report/Row.js';
import { storeRuns } from '../storeRuns.js';
import { inTurns } from '../timing.js';

async function timeList(server: Server): Promise<number> {
  const { ms, reply } = await call<RunList>(server, 'list');
  if (reply.instances.length !== 50) throw new Error(`A page has ${reply.instances.length} runs, and should have 50.`);
  return ms;
}

export async function storedRuns(bench: Bench): Promise<Findings> {
  const [many, few] = [bench.folder(), bench.folder()];
  await storeRuns(many, 100_000);
  await storeRuns(few, 100);
  const rounds = await bench.rounds(5, async () => {
    const [large, small] = [await startServer(many), await startServer(few)];
    const list = await inTurns({ ours: () => timeList(large), base: () => timeList(small) }, 200);
    const step = await inTurns({ ours: (await startRun(large)).step, base: (await startRun(small)).step }, 300);
    await Promise.all([large.stop(), small.stop()]);
    return { list, step };
  });
  const of = (figure: 'list' | 'step') => rounds.map((round) => round[figure]);
  return {
    rows: [
      ratioRow('`sequencer_list`, with 100,000 runs stored', of('list'), { base: 'with 100', atMost: 1.5 }),
      ratioRow('A step, with 100,000 runs stored', of('step'), { base: 'with 100', atMost: 1.5 }),
    ],
  };
}
