import type { QueryConfig } from 'pg';
import type { Commit } from '../Store.js';
import { MOVING } from './commitStatement.js';
import { toStorable } from './storableText.js';

// SKIP LOCKED keeps one run that another transaction holds from holding up the rest, and two batches from a deadlock.
const BATCH = `WITH given AS (
  SELECT step.* FROM json_to_recordset($1) AS step (
    id text, last_seq bigint, last_hash text, seq bigint, hash text, status text, step_no bigint, yielded_at text,
    updated_at text, snapshot_bytes bigint, patch_bytes bigint, awaits_person boolean, at text, type text,
    entry_step_no bigint, caller text, event text, state_before text, state_after text, detail text, patch text),
  LATERAL (SELECT FROM stepchart.runs WHERE id = step.id AND seq = last_seq AND head_hash = last_hash
    FOR NO KEY UPDATE SKIP LOCKED) AS unmoved
), head AS (
  UPDATE stepchart.runs SET (${MOVING}) = (given.seq, hash, given.status, given.step_no, given.yielded_at,
    given.updated_at, given.snapshot_bytes, given.patch_bytes, given.awaits_person)
  FROM given WHERE runs.id = given.id AND runs.id = ANY (ARRAY(SELECT id FROM given)) RETURNING given.*
)
INSERT INTO stepchart.journal (run_id, seq, hash, at, type, step_no, caller, event, state_before, state_after, detail, patch)
SELECT id, seq, hash, at, type, entry_step_no, caller, event, state_before, state_after, detail, patch FROM head
RETURNING run_id`;

/**
 * Plain steps of different runs as one statement. It gives the ids of those that it wrote, and passes over a run
 * that has moved or is locked.
 */
export function batchStatement(commits: readonly Commit[]): QueryConfig {
  const steps = commits.map(({ run, previous, entry }) => ({
    id: toStorable(run.id),
    last_seq: previous?.seq,
    last_hash: previous?.headHash,
    seq: run.seq,
    hash: run.headHash,
    status: run.status,
    step_no: run.stepNo,
    yielded_at: run.yieldedAt,
    updated_at: run.updatedAt,
    snapshot_bytes: run.snapshotBytes,
    patch_bytes: run.patchBytes,
    awaits_person: run.awaitsPerson,
    at: entry.at,
    type: entry.type,
    entry_step_no: entry.stepNo,
    caller: entry.caller,
    event: entry.event,
    state_before: entry.stateBefore,
    state_after: entry.stateAfter,
    detail: entry.detail,
    patch: entry.patch,
  }));
  return { name: 'batch', text: BATCH, values: [JSON.stringify(steps)] };
}
