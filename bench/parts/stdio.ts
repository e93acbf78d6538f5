import type { Bench } from '../Bench.js';
import { bytesIn, stateIn } from '../processes/places.js';
import { call, floorStepper, startFloor, startRun, startServer } from '../processes/server.js';
import { type Findings, figureRow, type Row, ratioRow } from '../report/Row.js';
import { inTurns } from '../timing.js';

const STEPS = 1000;

/** A step beside the floor's, in new processes, and the size of the state folder while the server still runs. */
async function round(bench: Bench, keep: boolean, perTurn: number): Promise<Record<'ours' | 'base' | 'bytes', number>> {
  const folder = bench.folder();
  const [floor, server] = [startFloor(folder), await startServer(folder)];
  const { step } = await startRun(server, 'notes', { keep });
  const times = await inTurns({ base: floorStepper(floor, keep), ours: step }, STEPS / perTurn, perTurn);
  const bytes = bytesIn(stateIn(folder));
  await Promise.all([floor.stop(), server.stop()]);
  return { ...times, bytes };
}

/** What an agent has to read. */
async function sizeRows(bench: Bench): Promise<Row[]> {
  const server = await startServer(bench.folder());
  const bytesOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));
  const { reply: view } = await call(server, 'start', { program: 'hello' });
  const { text, expect_schema } = view.last_yield as { text: string; expect_schema: unknown };
  const toolsBytes = Buffer.byteLength(await server.request('tools/list'));
  await server.stop();
  const viewBytes = bytesOf(view) - bytesOf(text) - bytesOf(expect_schema);
  return [
    figureRow('The answer to `tools/list`', [toolsBytes], 'bytes', { atMost: 5000 }),
    figureRow('A view beyond its text and schema', [viewBytes], 'bytes', { atMost: 400 }),
  ];
}

export async function stdio(bench: Bench): Promise<Findings> {
  const rounds = (keep: boolean, perTurn: number) => bench.rounds(5, () => round(bench, keep, perTurn));
  const [growing, base] = [await rounds(true, 1), 'the floor'];
  const disk = growing.map(({ bytes }) => bytes);
  return {
    rows: [
      ratioRow('A step over stdio', await rounds(false, 1), { base, atMost: 2 }),
      ratioRow('The same, in bursts of 50', await rounds(false, 50), { base, atMost: 2 }),
      ratioRow('A step that adds 200 bytes', growing, { base, atMost: 3 }),
      ratioRow('The same, in bursts of 50', await rounds(true, 50), { base, atMost: 3 }),
      figureRow('Disk after 1,000 of them', disk, 'bytes', { atMost: 2e6 }),
      ...(await sizeRows(bench)),
    ],
  };
}
