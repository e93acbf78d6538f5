import Sqlite from 'better-sqlite3';
import { messageOf } from '../../values/text.js';

const WAIT_MS = 60_000;

/** Waits for a lock, and gives the way to release it. SQLite's is the system's own, so it ends with a killed process. */
export function lock(file: string): () => void {
  let holder: Sqlite.Database | undefined;
  try {
    holder = new Sqlite(file, { timeout: WAIT_MS });
    holder.exec('BEGIN EXCLUSIVE');
    return () => holder?.close();
  } catch (error) {
    holder?.close();
    throw new Error(
      `Nothing is applied, since ${file} could not be locked: ${messageOf(error)}. ` +
        'Let the other apply end. If there is none, delete that file and make its folder writable.',
    );
  }
}
