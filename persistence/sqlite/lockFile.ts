import Sqlite from 'better-sqlite3';

/** Waits for a lock, and gives the way to release it. SQLite's is the system's own, so it ends with a killed process. */
export function lockFile(file: string, waitMs: number): () => void {
  const holder = new Sqlite(file, { timeout: waitMs });
  try {
    holder.exec('BEGIN EXCLUSIVE');
    return () => holder.close();
  } catch (error) {
    holder.close();
    throw error;
  }
}
