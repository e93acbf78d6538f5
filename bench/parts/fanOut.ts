import type { Bench } from '../Bench.js';
import { startRun, startServer } from '../processes/server.js';
import { type Findings, ratioRow } from '../report/Row.js';
import { inTurns, repeat, timed } from '../timing.js';

const [FEW, MANY] = [100, 1000];

/** A result in a fan-out beside a plain step; then, in the same warm server, whole fan-outs. */
async function round(bench: Bench) {
  const server = await startServer(bench.folder());
  const fan = async (items: number) => (await startRun(server, 'fan', { items })).step;
  const result = await inTurns({ base: (await startRun(server)).step, ours: await fan(MANY) }, MANY);
  const timeWhole = async (items: number): Promise<number> =>
    (await timed(async () => repeat(await fan(items), items)))[0];
  const whole = { base: await timeWhole(FEW), ours: await timeWhole(MANY) };
  await server.stop();
  return { result, whole };
}

export async function fanOut(bench: Bench): Promise<Findings> {
  const rounds = await bench.rounds(3, () => round(bench));
  const of = (figure: 'result' | 'whole') => rounds.map((each) => each[figure]);
  return {
    rows: [
      ratioRow('A result in a `fanOut` of 1,000', of('result'), { base: 'a plain step', atMost: 3 }),
      ratioRow('A whole `fanOut` of 1,000', of('whole'), { base: '100 items', atMost: 15 }),
    ],
  };
}
