import { openConnection } from './openConnection.js';

/** Waits for a lock, and gives the way to release it. SQLite's is the system's own, so it ends with a killed process. */
export function lockFile(file: string, waitMs: number): () => void {
  const holder = openConnection(file, { timeout: waitMs });
  try {
    holder.exec('BEGIN EXCLUSIVE');
    return () => holder.close();
  } catch (error) {
    holder.close();
    throw error;
  }
}
