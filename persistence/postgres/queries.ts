const RUN = `ordinal, id, seq, head_hash AS "headHash", program, project, workspace, status, step_no AS "stepNo", ended,
  closed, awaits_person AS "awaitsPerson", unattended, started_at AS "startedAt", yielded_at AS "yieldedAt",
  updated_at AS "updatedAt", due_at AS "dueAt", snapshot_bytes AS "snapshotBytes", patch_bytes AS "patchBytes"`;
const ENTRY = `run_id AS "runId", seq, at, type, step_no AS "stepNo", caller, event, state_before AS "stateBefore",
  state_after AS "stateAfter", detail, hash`;
const ENTRIES_BETWEEN = 'FROM stepchart.journal WHERE run_id = $1 AND seq > $2 AND seq <= $3 ORDER BY seq';
const TOKEN = 'name, hash, project, allowed AS "right", created_at AS "createdAt"';
const OF_PROJECT = 'left(project, 200) = left($1::text, 200) AND project = $1';
const NEWEST_FIRST = 'ordinal < $3 ORDER BY ordinal DESC LIMIT $4';
const OF_LEASE = 'run_id = $1 AND effect_id = $2';
const RUN_IS_OPEN = 'EXISTS (SELECT FROM stepchart.runs WHERE id = run_id AND NOT closed)';

const lapsed = (now: string, latest: string): string => `(lease_until <= ${now} OR lease_until > ${latest})`;

export const queries = {
  deleteRun: 'SELECT stepchart.delete_run($1, $2, $3, $4, $5, $6)',
  insertDeletion: `INSERT INTO stepchart.deletions (run_id, program, project, head_hash, at, caller)
    SELECT $1::text, $2, $3, $4, $5, $6 WHERE NOT EXISTS (SELECT FROM stepchart.runs WHERE id = $1) ON CONFLICT DO NOTHING`,
  hasEntry: 'SELECT FROM stepchart.journal WHERE run_id = $1 AND seq = $2 AND hash = $3',

  readRun: `SELECT ${RUN} FROM stepchart.runs WHERE id = $1`,
  readDeletion: `SELECT run_id AS "runId", program, project, head_hash AS "headHash", at, caller
    FROM stepchart.deletions WHERE run_id = $1`,
  findIds: `SELECT id FROM stepchart.runs WHERE id >= $1 AND id < $1 || '~'
    UNION ALL SELECT run_id FROM stepchart.deletions WHERE run_id >= $1 AND run_id < $1 || '~' LIMIT $2`,
  listRuns: `SELECT ${RUN} FROM stepchart.runs WHERE ${OF_PROJECT} AND closed = $2 AND ${NEWEST_FIRST}`,
  listOpenRuns: `SELECT ${RUN} FROM stepchart.runs WHERE ${OF_PROJECT} AND closed = $2 AND NOT ended AND ${NEWEST_FIRST}`,
  findRuns: `SELECT ${RUN} FROM stepchart.runs
    WHERE ($1::text IS NULL OR ${OF_PROJECT}) AND ($2::boolean IS NULL OR closed = $2)
      AND ($5::boolean IS NULL OR ended = $5) AND ($6::text IS NULL OR program = $6)
      AND ($7::text IS NULL OR status = $7) AND ($8::boolean IS NULL OR awaits_person = $8) AND ${NEWEST_FIRST}`,
  countRuns: `SELECT project, program, status, closed, awaits_person AS "awaitsPerson", count(*) FROM stepchart.runs
    GROUP BY 1, 2, 3, 4, 5 ORDER BY 1, 2, 3, 4, 5`,
  listEndedBefore: `SELECT ${RUN} FROM stepchart.runs
    WHERE ended AND updated_at < $1 AND ($2::text IS NULL OR project = $2) ORDER BY ordinal`,

  readJournal: `SELECT ${ENTRY}, patch ${ENTRIES_BETWEEN}`,
  readEntries: `SELECT ${ENTRY} ${ENTRIES_BETWEEN}`,
  readPatches: `SELECT patch ${ENTRIES_BETWEEN}`,
  readJournalRange: `SELECT min(seq) AS first, max(seq) AS last FROM stepchart.journal WHERE run_id = $1
    HAVING min(seq) IS NOT NULL`,
  readSnapshot: 'SELECT seq, json FROM stepchart.snapshots WHERE run_id = $1 AND seq <= $2 ORDER BY seq DESC LIMIT 1',
  listSnapshotSeqs: 'SELECT seq FROM stepchart.snapshots WHERE run_id = $1 ORDER BY seq',
  readBundle: 'SELECT hash, code FROM stepchart.bundles WHERE hash = $1',

  listDue: 'SELECT id FROM stepchart.runs WHERE due_at <= $1 ORDER BY due_at LIMIT $2',
  nextDue: 'SELECT min(due_at) FROM stepchart.runs WHERE due_at > $1',
  hasWorker: `SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = $1
    LIMIT 1`,

  listEffects: 'SELECT effect_id AS id, attempts FROM stepchart.effects WHERE run_id = $1 ORDER BY effect_id',
  listUnclaimed: `SELECT DISTINCT run_id FROM stepchart.effects JOIN stepchart.runs ON id = run_id
    WHERE workspace = $2 AND NOT closed AND ${lapsed('$3', '$4')}
      AND CASE $1::text WHEN 'effects' THEN effect_id > 0 ELSE effect_id < 0 AND unattended END`,
  hasLapsed: `SELECT FROM stepchart.effects WHERE ${OF_LEASE} AND owner IS NOT NULL AND ${lapsed('$3', '$4')}`,
  claimEffect: `UPDATE stepchart.effects
    SET attempts = attempts + (owner IS DISTINCT FROM $3)::integer, owner = $3, lease_until = $4
    WHERE ${OF_LEASE} AND (owner IS NULL OR owner = $3 OR ${lapsed('$5', '$6')}) AND ${RUN_IS_OPEN} RETURNING attempts`,
  holdsEffect: `SELECT FROM stepchart.effects WHERE ${OF_LEASE} AND owner = $3 AND ${RUN_IS_OPEN}`,
  renewEffect: `UPDATE stepchart.effects SET lease_until = $4 WHERE ${OF_LEASE} AND owner = $3 AND ${RUN_IS_OPEN}`,
  releaseEffect: `UPDATE stepchart.effects SET owner = NULL, lease_until = 0 WHERE ${OF_LEASE} AND owner = $3`,

  insertToken: `INSERT INTO stepchart.tokens (name, hash, project, allowed, created_at) VALUES ($1, $2, $3, $4, $5)
    ON CONFLICT DO NOTHING`,
  findToken: `SELECT ${TOKEN} FROM stepchart.tokens WHERE hash = $1`,
  listTokens: `SELECT ${TOKEN} FROM stepchart.tokens ORDER BY name`,
  deleteToken: 'DELETE FROM stepchart.tokens WHERE name = $1',
} as const;
