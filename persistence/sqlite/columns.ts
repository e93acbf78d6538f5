// The rows that every step reads and writes go by position, which costs far less than going by name.
import type { JournalRow, RunRow } from '../Store.js';

/** The columns of `runs` that any entry may change. */
export const MOVING =
  'seq, head_hash, status, step_no, yielded_at, updated_at, due_at, snapshot_bytes, patch_bytes, awaits_person';
type Moving = [number, string, string, number, string, string, number | null, number, number, number];

export function movingColumns(run: RunRow): Moving {
  const { seq, headHash, status, stepNo, yieldedAt, updatedAt, dueAt, snapshotBytes, patchBytes, awaitsPerson } = run;
  return [seq, headHash, status, stepNo, yieldedAt, updatedAt, dueAt, snapshotBytes, patchBytes, Number(awaitsPerson)];
}

/** Those that seldom change. */
export const FILED = 'program, project, workspace, ended, closed, unattended';
type Filed = [string, string, string, number, number, number];

export function filedColumns({ program, project, workspace, ended, closed, unattended }: RunRow): Filed {
  return [program, project, workspace, Number(ended), Number(closed), Number(unattended)];
}

export const RUN = `${MOVING}, ${FILED}, started_at, id, ordinal`;
export type RunColumns = [...Moving, ...Filed, string, string, number];
export type OrderedRun = RunRow & { readonly ordinal: number };

export function toRunRow(columns: RunColumns): OrderedRun {
  return {
    seq: columns[0],
    headHash: columns[1],
    status: columns[2],
    stepNo: columns[3],
    yieldedAt: columns[4],
    updatedAt: columns[5],
    dueAt: columns[6],
    snapshotBytes: columns[7],
    patchBytes: columns[8],
    awaitsPerson: columns[9] === 1,
    program: columns[10],
    project: columns[11],
    workspace: columns[12],
    ended: columns[13] === 1,
    closed: columns[14] === 1,
    unattended: columns[15] === 1,
    startedAt: columns[16],
    id: columns[17],
    ordinal: columns[18],
  };
}

export function journalColumns(entry: JournalRow): unknown[] {
  const { runId, seq, at, type, stepNo, caller, event, stateBefore, stateAfter, detail, patch, hash } = entry;
  return [runId, seq, at, type, stepNo, caller, event, stateBefore, stateAfter, detail, patch, hash];
}
