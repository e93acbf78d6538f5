import type { RunRow } from '../../persistence/Store.js';
import { end } from '../engine/step.js';
import { checkPayload } from '../values/checkPayload.js';
import { isoTime } from '../values/isoTime.js';
import { changeOf } from './applyCommand.js';
import { checkOpen } from './checkOpen.js';
import { currentProjectKey } from './currentProjectKey.js';
import type { Caller, Run } from './Run.js';
import { removeRunFolder } from './runFolder.js';
import type { Service } from './Service.js';
import { update } from './update.js';
import { addressOf, movedTo, ownWorkspace } from './workspace.js';

export interface Closed {
  readonly ok: true;
  readonly state: 'archived';
  readonly instance_id: string;
  readonly log_deleted: boolean;
}

/** Puts a run aside, or deletes it. Doing so twice is no error. */
export async function close(service: Service, id: string, deleteLog: boolean, caller: Caller): Promise<Closed> {
  const isDeleted = async (): Promise<boolean> => (await service.store.readDeletion(id)) !== undefined;
  try {
    if (deleteLog) while (!(await deleteRun(service, await service.ledger.readRow(id), caller)));
    else {
      await update(service, id, ({ snapshot }) =>
        snapshot.closed
          ? undefined
          : { event: { type: 'close' }, caller, snapshot: Object.freeze({ ...snapshot, closed: true }) },
      );
    }
  } catch (error) {
    if (!(await isDeleted())) throw error;
  }
  return { ok: true, state: 'archived', instance_id: id, log_deleted: await isDeleted() };
}

/** Gives false, having deleted nothing, if the run has moved since `row` was read. */
export async function deleteRun(service: Service, row: RunRow, caller: Caller): Promise<boolean> {
  const { id: runId, program, project, headHash } = row;
  const at = isoTime(service.clock.now());
  if (!(await service.store.deleteRun({ runId, program, project, headHash, at, caller: JSON.stringify(caller) })))
    return false;
  service.ledger.forget(runId);
  await service.effects.abandon(runId);
  removeRunFolder(service.project, runId);
  return true;
}

/** Reopens a closed run. With `here`, the run also moves to this process's project and workspace. */
export function resume(service: Service, id: string, caller: Caller, { here = false } = {}): Promise<Run> {
  const { project } = service;
  const move = here && { ...ownWorkspace(project), project: currentProjectKey(service) };
  return update(service, id, ({ snapshot }) => {
    const moves = move && (addressOf(move) !== addressOf(snapshot) || move.project !== snapshot.project);
    if (!snapshot.closed && !moves) return undefined;
    const moved = moves ? { ...movedTo(snapshot, move), project: move.project } : snapshot;
    return {
      event: { type: 'resume', ...(moves && move) },
      caller,
      snapshot: Object.freeze({ ...moved, closed: false }),
    };
  });
}

/** Aborts a run for good, ending its effects. A closed run can be cancelled too. */
export function cancel(service: Service, id: string, reason: string, caller: Caller): Promise<Run> {
  checkPayload('the reason', reason);
  return update(service, id, (run) => {
    if (run.snapshot.state.outcome) checkOpen(service, run);
    const stepped = end(run.snapshot.state, { status: 'aborted', reason });
    return { ...changeOf(run.snapshot, stepped, service.clock.now()), event: { type: 'cancel', reason }, caller };
  });
}

export function cancelledBy({ user }: Caller, note?: string): string {
  return `Cancelled by ${user}${note ? `: ${note}` : '.'}`;
}
