const RUN = `id, seq, head_hash AS headHash, program, project, workspace, status, step_no AS stepNo, ended, closed,
  started_at AS startedAt, yielded_at AS yieldedAt, updated_at AS updatedAt, due_at AS dueAt,
  snapshot_bytes AS snapshotBytes, patch_bytes AS patchBytes`;

const OF_LEASE = 'run_id = @runId AND effect_id = @effectId';
const LAPSED = '(lease_until <= @now OR lease_until > @latest)';
const RUN_IS_OPEN = 'EXISTS (SELECT 1 FROM runs WHERE id = run_id AND NOT closed)';

export const queries = {
  insertRun: `INSERT OR IGNORE INTO runs (id, seq, head_hash, program, project, workspace, status, step_no, ended, closed,
      started_at, yielded_at, updated_at, due_at, snapshot_bytes, patch_bytes)
    VALUES (@id, @seq, @headHash, @program, @project, @workspace, @status, @stepNo, @ended, @closed,
      @startedAt, @yieldedAt, @updatedAt, @dueAt, @snapshotBytes, @patchBytes)`,
  advanceRun: `UPDATE runs SET seq = @seq, head_hash = @headHash, program = @program, workspace = @workspace,
      status = @status, step_no = @stepNo, yielded_at = @yieldedAt, updated_at = @updatedAt, due_at = @dueAt,
      snapshot_bytes = @snapshotBytes, patch_bytes = @patchBytes
    WHERE id = @id AND seq = @seq - 1`,
  // Apart from advanceRun, because setting an indexed column writes the index's page even when nothing changed.
  refileRun: `UPDATE runs SET project = @project, ended = @ended, closed = @closed
    WHERE id = @id AND (project, ended, closed) <> (@project, @ended, @closed)`,
  insertEntry: `INSERT INTO journal (run_id, seq, at, type, step_no, caller, event, state_before, state_after, detail, patch, hash)
    VALUES (@runId, @seq, @at, @type, @stepNo, @caller, @event, @stateBefore, @stateAfter, @detail, @patch, @hash)`,
  insertSnapshot: 'INSERT INTO snapshots (run_id, seq, json) VALUES (?, ?, ?)',
  // The last snapshot of each thousand entries stays, so that no earlier state is far from one.
  thinSnapshots: 'DELETE FROM snapshots WHERE run_id = @id AND seq < @seq AND seq >= @seq - @seq % 1000',
  insertBundle: 'INSERT OR IGNORE INTO bundles (hash, code) VALUES (?, ?)',
  linkBundle: 'INSERT OR IGNORE INTO run_bundles (run_id, hash) VALUES (?, ?)',
  insertEffect: 'INSERT INTO effects (run_id, effect_id, attempts) VALUES (?, ?, ?)',
  deleteEffect: 'DELETE FROM effects WHERE run_id = ? AND effect_id = ?',

  deleteRun: 'DELETE FROM runs WHERE id = @runId AND head_hash = @headHash',
  deleteJournal: 'DELETE FROM journal WHERE run_id = @runId',
  deleteSnapshots: 'DELETE FROM snapshots WHERE run_id = @runId',
  deleteEffects: 'DELETE FROM effects WHERE run_id = @runId',
  deleteBundles: `DELETE FROM bundles WHERE hash IN (SELECT hash FROM run_bundles WHERE run_id = @runId)
    AND NOT EXISTS (SELECT 1 FROM run_bundles WHERE hash = bundles.hash AND run_id <> @runId)`,
  unlinkBundles: 'DELETE FROM run_bundles WHERE run_id = @runId',
  insertDeletion: `INSERT INTO deletions (run_id, program, project, head_hash, at, caller)
    VALUES (@runId, @program, @project, @headHash, @at, @caller)`,

  readRun: `SELECT ${RUN} FROM runs WHERE id = ?`,
  readDeletion: `SELECT run_id AS runId, program, project, head_hash AS headHash, at, caller FROM deletions WHERE run_id = ?`,
  findIds: `SELECT id FROM runs WHERE id >= @prefix AND id < @prefix || '~'
    UNION ALL SELECT run_id FROM deletions WHERE run_id >= @prefix AND run_id < @prefix || '~' LIMIT @limit`,
  listRuns: `SELECT ordinal, ${RUN} FROM runs WHERE project = @project AND closed = @closed AND ordinal < @before
    ORDER BY ordinal DESC LIMIT @limit`,
  listRunsByEnd: `SELECT ordinal, ${RUN} FROM runs
    WHERE project = @project AND closed = @closed AND ended = @ended AND ordinal < @before
    ORDER BY ordinal DESC LIMIT @limit`,
  listEndedBefore: `SELECT ${RUN} FROM runs
    WHERE ended AND updated_at < @time AND (@project IS NULL OR project = @project) ORDER BY ordinal`,

  readJournal: `SELECT run_id AS runId, seq, at, type, step_no AS stepNo, caller, event, state_before AS stateBefore,
      state_after AS stateAfter, detail, patch, hash
    FROM journal WHERE run_id = ? AND seq > ? AND seq <= ? ORDER BY seq`,
  readPatches: 'SELECT patch FROM journal WHERE run_id = ? AND seq > ? AND seq <= ? ORDER BY seq',
  readJournalRange: 'SELECT min(seq) AS first, max(seq) AS last FROM journal WHERE run_id = ? HAVING count(*) > 0',
  readSnapshot: 'SELECT seq, json FROM snapshots WHERE run_id = ? AND seq <= ? ORDER BY seq DESC LIMIT 1',
  listSnapshotSeqs: 'SELECT seq FROM snapshots WHERE run_id = ? ORDER BY seq',
  readBundle: 'SELECT hash, code FROM bundles WHERE hash = ?',

  listDue: 'SELECT id FROM runs WHERE due_at <= ? ORDER BY due_at LIMIT ?',
  nextDue: 'SELECT min(due_at) FROM runs WHERE due_at > ?',

  // CROSS JOIN makes SQLite start from the few effects, not from the many runs.
  listUnattended: `SELECT DISTINCT run_id FROM effects CROSS JOIN runs ON id = run_id
    WHERE workspace = @workspace AND NOT closed AND ${LAPSED}`,
  isClaimable: `SELECT 1 FROM effects WHERE ${OF_LEASE} AND (owner IS @owner OR ${LAPSED})`,
  claimEffect: `UPDATE effects SET attempts = attempts + (owner IS NOT @owner), owner = @owner, lease_until = @until
    WHERE ${OF_LEASE} AND (owner IS @owner OR ${LAPSED}) AND ${RUN_IS_OPEN} RETURNING attempts`,
  holdsEffect: `SELECT 1 FROM effects WHERE ${OF_LEASE} AND owner = @owner AND ${RUN_IS_OPEN}`,
  renewEffect: `UPDATE effects SET lease_until = @until WHERE ${OF_LEASE} AND owner = @owner AND ${RUN_IS_OPEN}`,
  releaseEffect: `UPDATE effects SET owner = NULL, lease_until = 0 WHERE ${OF_LEASE} AND owner = @owner`,

  backup: 'VACUUM INTO ?',
} as const;
