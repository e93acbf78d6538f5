import pg from 'pg';
import { onTestFinished } from 'vitest';
import { PostgresStore } from '../../persistence/postgres/PostgresStore.js';
import { sql } from '../support/postgresServer.js';

export function openStore(url, timeouts = undefined) {
  const store = new PostgresStore(url, timeouts);
  onTestFinished(() => store.close());
  return store;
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
