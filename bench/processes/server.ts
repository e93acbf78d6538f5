import { join } from 'node:path';
import type { View } from '../../src/runs/view/view.js';
import { type Timer, timed } from '../timing.js';
import { LineProcess } from './LineProcess.js';
import { benchFolder, environmentIn, launcher } from './places.js';

/** Whatever takes JSON-RPC requests, and gives the text of each answer. */
export type Server = Pick<LineProcess, 'request'>;

/** The size of a note, and of one that stays in the context. */
export function noteBytes(keep: boolean): number {
  return keep ? 200 : 20;
}

/** A stdio server that has answered the handshake. */
export async function startServer(
  folder: string,
  { env = {}, args = [] }: { env?: NodeJS.ProcessEnv; args?: readonly string[] } = {},
): Promise<LineProcess> {
  const server = new LineProcess([launcher, 'serve', ...args], environmentIn(folder, env));
  const clientInfo = { name: 'bench', version: '1' };
  await server.request('initialize', { protocolVersion: '2025-06-18', capabilities: {}, clientInfo });
  server.notify('notifications/initialized');
  return server;
}

export function startFloor(folder: string): LineProcess {
  return new LineProcess([join(benchFolder, 'drivers', 'floor.js'), join(folder, 'floor.db')], { HOME: folder });
}

function timedRequest(server: Server, tool: string, args: object): Promise<[ms: number, line: string]> {
  return timed(() => server.request('tools/call', { name: `sequencer_${tool}`, arguments: args }));
}

/** Throws on a refusal, since that is quick and would flatter the figures. */
export async function call<Reply = View>(
  server: Server,
  tool: string,
  args: object = {},
): Promise<{ ms: number; reply: Reply }> {
  const [ms, line] = await timedRequest(server, tool, args);
  const { result } = JSON.parse(line);
  if (!result || result.isError) throw new Error(`Unexpected reply: ${line}`);
  const reply = JSON.parse(result.content[0].text);
  if (reply.last_yield?.validation_error || ['failed', 'aborted'].includes(reply.state))
    throw new Error(`Unexpected view: ${line}`);
  return { ms, reply };
}

function noteFor({ instance_id, step_no }: Pick<View, 'instance_id' | 'step_no'>, keep: boolean): object {
  return { instance_id, for_step_no: step_no, result: { note: `${step_no}`.padEnd(noteBytes(keep), '.') } };
}

/** Each call answers the run's open step with a note. */
export function stepperFrom(server: Server, first: View, keep = false): () => Promise<number> {
  let view = first;
  return async () => {
    const { ms, reply } = await call(server, 'next', noteFor(view, keep));
    view = reply;
    return ms;
  };
}

/** Starts a run, and gives its stepper. */
export async function startRun(
  server: Server,
  program = 'notes',
  params: { keep?: boolean; items?: number } = {},
): Promise<{ id: string; step: () => Promise<number> }> {
  const { reply } = await call(server, 'start', { program, params });
  return { id: reply.instance_id, step: stepperFrom(server, reply, params.keep) };
}

/** Sends the floor the very line that a step sends the server. */
export function floorStepper(floor: LineProcess, keep: boolean): Timer {
  return async () => (await timedRequest(floor, 'next', noteFor({ instance_id: '0'.repeat(16), step_no: 1 }, keep)))[0];
}
