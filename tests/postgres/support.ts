import pg from 'pg';
import { onTestFinished } from 'vitest';
import { PostgresStore } from '../../persistence/postgres/PostgresStore.js';
import { sql } from '../support/postgresServer.js';

export function openStore(url, timeouts = undefined) {
  const store = new PostgresStore(url, timeouts);
  onTestFinished(() => store.close());
  return store;
}

const TIME = '2030-01-01T00:00:00.000Z';

/** The commit that follows `before`, which is a commit too, or a new run's id. `row` changes the run's row. */
export function commitAfter(before, { row = {}, ...rest } = {}) {
  const previous = before.run;
  const first = {
    ...{ id: before, program: 'program', project: 'project', workspace: 'here', status: 'waiting', stepNo: 0 },
    ...{ ended: false, closed: false, awaitsPerson: false, unattended: false, dueAt: null },
    ...{ startedAt: TIME, yieldedAt: TIME, updatedAt: TIME, snapshotBytes: 0, patchBytes: 0 },
  };
  const seq = (previous?.seq ?? 0) + 1;
  const run = { ...(previous ?? first), seq, headHash: `hash-${seq}`, ...row };
  const json = { caller: '{}', event: '{}', stateBefore: '[]', stateAfter: '[]', detail: '{}', patch: '{}' };
  const entry = { runId: run.id, seq, at: TIME, type: 'event', stepNo: null, ...json, hash: run.headHash };
  return { run, previous, entry, bundles: [], effectsAdded: [], effectsRemoved: [], ...rest };
}

export async function committed(store, before, changes = {}) {
  const commit = commitAfter(before, changes);
  if (!(await store.commit(commit))) throw new Error('The commit was refused.');
  return commit;
}

export function deletionOf({ run: { id, program, project, headHash } }) {
  return { runId: id, program, project, headHash, at: TIME, caller: '{}' };
}

/** Runs a statement in a transaction that stays open, with its locks, until the function that this gives is called. */
export async function holdOpen(url, statement) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`BEGIN; ${statement}`);
  return () => client.query('COMMIT');
}

export async function countSessions(url, condition) {
  return (await sql(url, `SELECT FROM pg_stat_activity WHERE datname = current_database() AND ${condition}`)).length;
}

export const countBlocked = (url) => countSessions(url, "wait_event_type = 'Lock'");

export const jobKeys = async (url) =>
  (await sql(url, 'SELECT key FROM stepchart_queue.jobs ORDER BY key')).map(({ key }) => key);
