import type { Bench } from '../Bench.js';
import { call, startRun, startServer } from '../processes/server.js';
import { type Findings, ratioRow } from '../report/Row.js';
import { inTurns, timed } from '../timing.js';

/** A new server that has opened its database, and the time in which it builds, loads and starts its first program. */
async function load(bench: Bench, args: readonly string[]) {
  const server = await startServer(bench.folder(), { args });
  await call(server, 'list');
  const [loadMs, { step }] = await timed(() => startRun(server));
  return { server, loadMs, step };
}

async function round(bench: Bench) {
  const [inside, outside] = [await load(bench, ['--sandbox']), await load(bench, [])];
  const step = await inTurns({ ours: inside.step, base: outside.step }, 300);
  const growingIn = async ({ server }: typeof inside) => (await startRun(server, 'notes', { keep: true })).step;
  const growing = await inTurns({ ours: await growingIn(inside), base: await growingIn(outside) }, 300);
  const memory = { ours: inside.server.residentBytes(), base: outside.server.residentBytes() };
  await Promise.all([inside.server.stop(), outside.server.stop()]);
  return { first: { ours: inside.loadMs, base: outside.loadMs }, step, growing, memory };
}

export async function sandbox(bench: Bench): Promise<Findings> {
  const rounds = await bench.rounds(3, () => round(bench));
  const of = (figure: keyof (typeof rounds)[number]) => rounds.map((each) => each[figure]);
  const base = 'without it';
  return {
    rows: [
      ratioRow('The first start of a program, in the sandbox', of('first'), { base }),
      ratioRow('A step over stdio', of('step'), { base }),
      ratioRow('A step, when each of 300 adds 200 bytes', of('growing'), { base }),
      ratioRow('Resident memory after those steps', of('memory'), { base, unit: 'bytes' }),
    ],
  };
}
