import type { Client, PoolClient } from 'pg';

// A wait for a lock, a standby or the client may never end, so only work counts: the session's own, or that of one whose
// lock it waits for. A session between two statements of a transaction is at work too, if the pause is short.
const AT_WORK = `SELECT FROM pg_stat_activity WHERE pid = ANY ($1::integer || pg_blocking_pids($1)) AND (
  state_change > now() - $2 * interval '1 millisecond'
  OR state = 'active' AND coalesce(wait_event_type NOT IN ('Lock', 'Client') AND wait_event <> 'SyncRep', true))`;
// If it were only cut off, it would stay in the server, and be carried out whenever the lock came free.
const CANCEL_IF_LOCKED_OUT = `SELECT pg_cancel_backend(pid) FROM pg_stat_activity
  WHERE pid = $1 AND datname = current_database() AND usename = session_user AND wait_event_type = 'Lock'`;

/**
 * Asks the server, on a new connection, whether a client that has heard nothing for a while will get an answer. A statement
 * that is stuck behind a lock is cancelled, which gives it one.
 */
export async function isAnswerComing(
  newClient: Promise<Client>,
  silent: PoolClient,
  silenceMs: number,
): Promise<boolean> {
  const { processID } = silent as unknown as { processID: number };
  let asker: Client | undefined;
  try {
    asker = await newClient;
    await asker.on('error', () => {}).connect();
    if ((await asker.query(AT_WORK, [processID, silenceMs / 2])).rowCount) return true;
    return Boolean((await asker.query(CANCEL_IF_LOCKED_OUT, [processID])).rowCount);
  } catch {
    return false;
  } finally {
    void asker?.end().catch(() => {});
  }
}
