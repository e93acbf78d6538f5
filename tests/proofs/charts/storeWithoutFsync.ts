import Sqlite from 'better-sqlite3';
import { vi } from 'vitest';
import { storeOf } from '../../../src/runs/Service.js';

/** A project's real database. Waiting for the disk would take half of the time, and only matters in a power cut. */
export async function storeWithoutFsync(project) {
  const pragma = vi.spyOn(Sqlite.prototype, 'pragma');
  const store = storeOf(project);
  await store.readRun('opens the file');
  const database = pragma.mock.contexts.at(-1);
  pragma.mockRestore();
  database.pragma('synchronous = OFF');
  return store;
}
