import { mkdtempSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { View } from '../src/runs/view.js';
import { type Peer, startFloor, startServer, viewIn } from './Peer.js';

/** Does one step, and gives how long the answer took in milliseconds. */
type Stepper = () => Promise<number>;

const STEPS = 1000;
const STARTS = 9;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

async function timed<T>(action: () => Promise<T>): Promise<[ms: number, value: T]> {
  const began = performance.now();
  const value = await action();
  return [performance.now() - began, value];
}

function answer(
  peer: Peer,
  { instance_id, step_no }: Pick<View, 'instance_id' | 'step_no'>,
  noteBytes: number,
): Promise<[number, string]> {
  const result = { note: `${step_no}`.padEnd(noteBytes, '.') };
  return timed(() => peer.callTool('next', { instance_id, for_step_no: step_no, result }));
}

async function serverStepper(server: Peer, program: string, params: object, noteBytes = 20): Promise<Stepper> {
  let view = viewIn(await server.callTool('start', { program, params }));
  return async () => {
    const [ms, line] = await answer(server, view, noteBytes);
    view = viewIn(line);
    return ms;
  };
}

/** The median step of each, taken in turns so that a busy moment of the machine falls on all alike. */
async function inTurns(steppers: readonly Stepper[], stepsPerTurn = 1): Promise<number[]> {
  const samples = steppers.map((): number[] => []);
  for (let done = 0; done < STEPS; done += stepsPerTurn) {
    for (const [index, step] of steppers.entries()) {
      for (let count = 0; count < stepsPerTurn; count++) samples[index]?.push(await step());
    }
  }
  return samples.map(median);
}

async function withServer<T>(root: string, use: (server: Peer, folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(root, 'run-'));
  const server = startServer(folder);
  try {
    await server.handshake();
    return await use(server, folder);
  } finally {
    await server.stop();
  }
}

export interface Compared {
  readonly ms: number;
  readonly baseMs: number;
}

/** A step beside the floor's, in fresh processes, and the size of the state folder while the server still runs. */
export function measureSteps(
  root: string,
  { grows = false, stepsPerTurn = 1 } = {},
): Promise<Compared & { diskBytes: number }> {
  const noteBytes = grows ? 200 : 20;
  return withServer(root, async (server, folder) => {
    const floor = startFloor(folder);
    const floorStep: Stepper = async () =>
      (await answer(floor, { instance_id: '0'.repeat(16), step_no: 1 }, noteBytes))[0];
    const [baseMs = 0, ms = 0] = await inTurns(
      [floorStep, await serverStepper(server, 'notes', { keep: grows }, noteBytes)],
      stepsPerTurn,
    );
    await floor.stop();
    const state = join(folder, 'state');
    return {
      ms,
      baseMs,
      diskBytes: readdirSync(state).reduce((sum, name) => sum + statSync(join(state, name)).size, 0),
    };
  });
}

export async function measureStart(root: string): Promise<Compared> {
  const folder = mkdtempSync(join(root, 'start-'));
  const untilAnswer = async (start: () => Peer, { handshake = false }): Promise<number> => {
    const [ms, peer] = await timed(async () => {
      const started = start();
      if (handshake) await started.handshake();
      await started.request('tools/list');
      return started;
    });
    await peer.stop();
    return ms;
  };
  const [floor, server]: [number[], number[]] = [[], []];
  for (let count = 0; count < STARTS; count++) {
    floor.push(await untilAnswer(() => startFloor(folder), {}));
    server.push(await untilAnswer(() => startServer(folder), { handshake: true }));
  }
  return { ms: median(server), baseMs: median(floor) };
}

export function measureMemory(root: string): Promise<number> {
  return withServer(root, async (server) => {
    const step = await serverStepper(server, 'notes', {});
    for (let count = 0; count < 10 * STEPS; count++) await step();
    return server.residentBytes();
  });
}

export function measureReading(root: string): Promise<{ toolsBytes: number; viewBytes: number }> {
  return withServer(root, async (server) => {
    const bytesOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));
    const view = viewIn(await server.callTool('start', { program: 'hello' }));
    const { text, expect_schema } = view.last_yield as { text: string; expect_schema: unknown };
    const toolsBytes = Buffer.byteLength(await server.request('tools/list'));
    return { toolsBytes, viewBytes: bytesOf(view) - bytesOf(text) - bytesOf(expect_schema) };
  });
}

/** A result in a fan-out beside a plain step; then, in the same warm server, whole fan-outs of 1,000 and 100 items. */
export function measureFanOut(root: string): Promise<{ result: Compared; whole: Compared }> {
  return withServer(root, async (server) => {
    const steppers = [await serverStepper(server, 'notes', {}), await serverStepper(server, 'fan', { items: STEPS })];
    const [baseMs = 0, ms = 0] = await inTurns(steppers);
    const whole = async (items: number): Promise<number> => {
      const [total] = await timed(async () => {
        const step = await serverStepper(server, 'fan', { items });
        for (let count = 0; count < items; count++) await step();
      });
      return total;
    };
    return { result: { ms, baseMs }, whole: { baseMs: await whole(100), ms: await whole(1000) } };
  });
}
