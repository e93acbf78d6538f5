import type { Commit } from '../Store.js';
import type { Connections } from './Connections.js';
import { commitStatement } from './commitStatement.js';

/** Writes one run's commits in one transaction. Nothing is tried again, since they cannot be had twice. */
export async function commitInOneTransaction(
  connections: Connections,
  first: Commit,
  rest: AsyncIterator<Commit>,
): Promise<boolean> {
  let next: Promise<IteratorResult<Commit>> = Promise.resolve({ value: first });
  try {
    return await connections.lend(async (client) => {
      await client.query('BEGIN');
      for (let commit = await next; !commit.done; commit = await next) {
        if ((await client.query(commitStatement(commit.value))).rowCount !== 1) {
          await client.query('ROLLBACK');
          return false;
        }
        next = rest.next();
      }
      await client.query('COMMIT');
      return true;
    });
  } finally {
    // If it was the source of the commits that failed, its own error is the one to throw.
    await next;
  }
}
