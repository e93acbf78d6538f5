import type { QueryConfig } from 'pg';
import type { Commit, RunRow } from '../Store.js';
import { workTask } from './jobs.js';
import { toStorable } from './storableText.js';

const marks = (first: number, last: number): string =>
  Array.from({ length: last - first + 1 }, (_, index) => `$${first + index}`).join(', ');

// $1 to $10 are the run's id and the columns that any entry changes; $11 to $19 the rest of the entry; $20 and $21 the
// head that it follows; $22 to $28 the columns that seldom change; and from $29, what follow_entry needs.
export const MOVING =
  'seq, head_hash, status, step_no, yielded_at, updated_at, snapshot_bytes, patch_bytes, awaits_person';
const FILED = 'due_at, closed, program, project, workspace, ended, unattended';
const IF_UNMOVED = 'WHERE id = $1 AND seq = $20 AND head_hash = $21 RETURNING id';
const INSERT_ENTRY = `INSERT INTO stepchart.journal
  (run_id, seq, hash, at, type, step_no, caller, event, state_before, state_after, detail, patch)
  SELECT id, $2, $3, ${marks(11, 19)} FROM head`;
const FOLLOW_ENTRY = `entry AS (${INSERT_ENTRY})
  SELECT stepchart.follow_entry(id, $2, ${marks(29, 35)}, $22, $23, $36, $37) FROM head`;

const STEP = `WITH head AS (UPDATE stepchart.runs SET (${MOVING}) = (${marks(2, 10)}) ${IF_UNMOVED}) ${INSERT_ENTRY}`;
const CHANGE = `WITH head AS (
  UPDATE stepchart.runs SET (${MOVING}, ${FILED}) = (${marks(2, 10)}, ${marks(22, 28)}) ${IF_UNMOVED}), ${FOLLOW_ENTRY}`;
// A new run follows no head: $20 is null, and $21 is when it started.
const START = `WITH head AS (
  INSERT INTO stepchart.runs (id, ${MOVING}, started_at, ${FILED}) SELECT ${marks(1, 10)}, ${marks(21, 28)}
  WHERE $20::bigint IS NULL ON CONFLICT (id) DO NOTHING RETURNING id), ${FOLLOW_ENTRY}`;

/**
 * A whole commit as one statement, and so one round trip and one transaction. It counts one row, or none if the run has
 * moved. A plain step has a shorter one.
 */
export function commitStatement(commit: Commit): QueryConfig {
  const { run, previous, entry, snapshot, bundles, effectsAdded, effectsRemoved } = commit;
  const values: unknown[] = [toStorable(run.id), run.seq, run.headHash, run.status, run.stepNo, run.yieldedAt];
  values.push(run.updatedAt, run.snapshotBytes, run.patchBytes, run.awaitsPerson);
  values.push(entry.at, entry.type, entry.stepNo, entry.caller, entry.event, entry.stateBefore, entry.stateAfter);
  values.push(entry.detail, entry.patch, previous?.seq, previous?.headHash ?? run.startedAt);

  if (isPlainStep(commit)) return { name: 'step', text: STEP, values };

  // Two runs that lock the same bundles must do so in the same order.
  const pinned = [...bundles].sort((one, other) => (one.hash < other.hash ? -1 : 1));
  values.push(run.dueAt, run.closed, ...[run.program, run.project, run.workspace].map(toStorable));
  values.push(run.ended, run.unattended, snapshot);
  values.push(
    pinned.map(({ hash }) => hash),
    pinned.map(({ code }) => toStorable(code)),
    effectsRemoved,
    effectsAdded.map(({ id }) => id),
    effectsAdded.map(({ attempts }) => attempts),
  );
  values.push(previous?.dueAt, previous !== undefined && !isFiledAlike(run, previous), workTask(run.workspace));
  return previous ? { name: 'change', text: CHANGE, values } : { name: 'start', text: START, values };
}

/** The common commit, which changes only the run's head and its journal. */
export function isPlainStep({ run, previous, snapshot, bundles, effectsAdded, effectsRemoved }: Commit): boolean {
  const bringsMore = snapshot !== undefined || bundles.length + effectsAdded.length + effectsRemoved.length > 0;
  return previous?.dueAt === run.dueAt && isFiledAlike(run, previous) && !bringsMore;
}

const FILED_FIELDS = ['program', 'project', 'workspace', 'ended', 'closed', 'unattended'] as const;

function isFiledAlike(one: RunRow, other: RunRow): boolean {
  return FILED_FIELDS.every((field) => one[field] === other[field]);
}
