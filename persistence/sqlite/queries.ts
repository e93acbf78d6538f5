import { FILED, MOVING, RUN } from './columns.js';

const marks = (count: number): string => Array(count).fill('?').join(', ');

const ENTRY = `run_id AS runId, seq, at, type, step_no AS stepNo, caller, event, state_before AS stateBefore,
  state_after AS stateAfter, detail, hash`;
const ENTRIES_BETWEEN = 'FROM journal WHERE run_id = ? AND seq > ? AND seq <= ? ORDER BY seq';
const TOKEN = 'name, hash, project, allowed AS "right", created_at AS createdAt';
const OF_LEASE = 'run_id = @runId AND effect_id = @effectId';
const LAPSED = '(lease_until <= @now OR lease_until > @latest)';
const CLAIMABLE = `(owner IS NULL OR owner = @owner OR ${LAPSED})`;
const RUN_IS_OPEN = 'EXISTS (SELECT 1 FROM runs WHERE id = run_id AND NOT closed)';

export const queries = {
  begin: 'BEGIN IMMEDIATE',
  commit: 'COMMIT',
  rollback: 'ROLLBACK',

  insertRun: `INSERT OR IGNORE INTO runs (${MOVING}, ${FILED}, started_at, id) VALUES (${marks(18)})`,
  advanceRun: `UPDATE runs SET (${MOVING}) = (${marks(10)}) WHERE id = ? AND seq = ?`,
  // Apart from advanceRun, because setting an indexed column writes the index's page even when nothing changed.
  refileRun: `UPDATE runs SET (${FILED}) = (${marks(6)}) WHERE id = ?`,
  insertEntry: `INSERT INTO journal (run_id, seq, at, type, step_no, caller, event, state_before, state_after, detail, patch, hash)
    VALUES (${marks(12)})`,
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
  insertDeletion: `INSERT OR IGNORE INTO deletions (run_id, program, project, head_hash, at, caller)
    SELECT @runId, @program, @project, @headHash, @at, @caller WHERE NOT EXISTS (SELECT 1 FROM runs WHERE id = @runId)`,

  readRun: `SELECT ${RUN} FROM runs WHERE id = ?`,
  readDeletion: `SELECT run_id AS runId, program, project, head_hash AS headHash, at, caller FROM deletions WHERE run_id = ?`,
  findIds: `SELECT id FROM runs WHERE id >= @prefix AND id < @prefix || '~'
    UNION ALL SELECT run_id FROM deletions WHERE run_id >= @prefix AND run_id < @prefix || '~' LIMIT @limit`,
  listRuns: `SELECT ${RUN} FROM runs WHERE project = @project AND closed = @closed AND ordinal < @before
    ORDER BY ordinal DESC LIMIT @limit`,
  listRunsByEnd: `SELECT ${RUN} FROM runs
    WHERE project = @project AND closed = @closed AND ended = @ended AND ordinal < @before
    ORDER BY ordinal DESC LIMIT @limit`,
  findRuns: `SELECT ${RUN} FROM runs WHERE ordinal < @before
      AND awaits_person = coalesce(@awaitsPerson, awaits_person) AND closed = coalesce(@closed, closed)
      AND ended = coalesce(@ended, ended) AND status = coalesce(@status, status)
      AND project = coalesce(@project, project) AND program = coalesce(@program, program)
    ORDER BY ordinal DESC LIMIT @limit`,
  // Left to itself, SQLite goes by an index that lacks these columns, and looks up every row.
  countRuns: `SELECT project, program, status, closed, awaits_person AS awaitsPerson, count(*) AS count
    FROM runs NOT INDEXED GROUP BY project, program, status, closed, awaits_person`,
  listEndedBefore: `SELECT ${RUN} FROM runs
    WHERE ended AND updated_at < @time AND (@project IS NULL OR project = @project) ORDER BY ordinal`,

  readJournal: `SELECT ${ENTRY}, patch ${ENTRIES_BETWEEN}`,
  readEntries: `SELECT ${ENTRY} ${ENTRIES_BETWEEN}`,
  readPatches: `SELECT patch ${ENTRIES_BETWEEN}`,
  readJournalRange: 'SELECT min(seq) AS first, max(seq) AS last FROM journal WHERE run_id = ? HAVING count(*) > 0',
  readSnapshot: 'SELECT seq, json FROM snapshots WHERE run_id = ? AND seq <= ? ORDER BY seq DESC LIMIT 1',
  listSnapshotSeqs: 'SELECT seq FROM snapshots WHERE run_id = ? ORDER BY seq',
  readBundle: 'SELECT hash, code FROM bundles WHERE hash = ?',

  listDue: 'SELECT id FROM runs WHERE due_at <= ? ORDER BY due_at LIMIT ?',
  nextDue: 'SELECT min(due_at) FROM runs WHERE due_at > ?',

  listEffects: 'SELECT effect_id AS id, attempts FROM effects WHERE run_id = ? ORDER BY effect_id',
  // CROSS JOIN makes SQLite start from the few effects, not from the many runs.
  listUnclaimed: `SELECT DISTINCT run_id FROM effects CROSS JOIN runs ON id = run_id
    WHERE workspace = @workspace AND NOT closed AND ${LAPSED}
      AND iif(@work = 'effects', effect_id > 0, effect_id < 0 AND unattended)`,
  hasLapsed: `SELECT 1 FROM effects WHERE ${OF_LEASE} AND owner IS NOT NULL AND ${LAPSED}`,
  isClaimable: `SELECT 1 FROM effects WHERE ${OF_LEASE} AND ${CLAIMABLE}`,
  claimEffect: `UPDATE effects SET attempts = attempts + (owner IS NOT @owner), owner = @owner, lease_until = @until
    WHERE ${OF_LEASE} AND ${CLAIMABLE} AND ${RUN_IS_OPEN} RETURNING attempts`,
  holdsEffect: `SELECT 1 FROM effects WHERE ${OF_LEASE} AND owner = @owner AND ${RUN_IS_OPEN}`,
  renewEffect: `UPDATE effects SET lease_until = @until WHERE ${OF_LEASE} AND owner = @owner AND ${RUN_IS_OPEN}`,
  releaseEffect: `UPDATE effects SET owner = NULL, lease_until = 0 WHERE ${OF_LEASE} AND owner = @owner`,

  insertToken: `INSERT INTO tokens (name, hash, project, allowed, created_at)
    VALUES (@name, @hash, @project, @right, @createdAt) ON CONFLICT (name) DO NOTHING`,
  findToken: `SELECT ${TOKEN} FROM tokens WHERE hash = ?`,
  listTokens: `SELECT ${TOKEN} FROM tokens ORDER BY name`,
  deleteToken: 'DELETE FROM tokens WHERE name = ?',

  // data_version moves only for what other connections write.
  readRevision: `SELECT data_version || '.' || total_changes() FROM pragma_data_version`,

  backup: 'VACUUM INTO ?',
} as const;
