import { currentConversation, Drivers } from '../../clients/hooks/Drivers.js';
import { paramsFrom } from '../../programs/paramsFrom.js';
import { type Reply, reply, send } from '../../runs/answer.js';
import { cancel, cancelledBy, close, resume } from '../../runs/lifecycle.js';
import type { Run } from '../../runs/Run.js';
import { start } from '../../runs/start.js';
import { isRecord, type Json } from '../../values/json.js';
import { formatPrograms } from '../format/formatPrograms.js';
import type { Invocation } from '../Invocation.js';
import { listWithScopes } from '../listWithScopes.js';
import type { Pair } from '../parseOptions.js';

export async function listPrograms(call: Invocation, filter?: string): Promise<void> {
  call.print(await listWithScopes(call.service.catalog, call.service.project, filter), formatPrograms);
}

export interface ParamOptions {
  readonly param?: Pair[];
  readonly params?: { value: Json };
}

export async function startNamed(call: Invocation, name: string, options: ParamOptions): Promise<Run> {
  const program = await call.service.catalog.findOrOpen(name, process.cwd());
  const whole = options.params ? options.params.value : {};
  const params = isRecord(whole) ? { ...whole, ...paramsFrom(options.param ?? [], program.paramsSchema) } : whole;
  return start(call.service, program, params, call.caller);
}

export async function startRun(call: Invocation, name: string, options: ParamOptions): Promise<void> {
  await drive(call, await startNamed(call, name, options));
}

export async function answerStep(call: Invocation, id: string, step: number, given: Reply): Promise<void> {
  const run = await reply(call.service, await call.idOf(id), step, given, call.caller);
  if (run.wasRefused) process.exitCode = 1;
  await drive(call, run);
}

export async function resumeRun(call: Invocation, id: string, options: { here?: boolean }): Promise<void> {
  await drive(call, await resume(call.service, await call.idOf(id), call.caller, options));
}

export async function closeRun(call: Invocation, id: string, deleteLog: boolean): Promise<void> {
  call.print(await close(call.service, await call.idOf(id), deleteLog, call.caller), ({ instance_id, log_deleted }) =>
    log_deleted
      ? `Run ${instance_id} is deleted.`
      : `Run ${instance_id} is closed. To reopen it: stepchart resume ${instance_id}`,
  );
}

export async function sendEvent(call: Invocation, id: string, event: string, data: Json | undefined): Promise<void> {
  await call.printRun(await send(call.service, await call.idOf(id), event, data, call.caller));
}

export async function cancelRun(call: Invocation, id: string, note: string | undefined): Promise<void> {
  const reason = cancelledBy(call.caller, note);
  await call.printRun(await cancel(call.service, await call.idOf(id), reason, call.caller));
}

/** In an agent's shell, the command speaks for its conversation. A person's leaves the run with whoever has it. */
function drive(call: Invocation, run: Run): Promise<void> {
  const conversation = currentConversation();
  if (conversation) new Drivers(call.service.project).assign(run, conversation);
  return call.printRun(run);
}
