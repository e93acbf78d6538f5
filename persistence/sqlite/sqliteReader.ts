import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { RunRow, SnapshotRow } from '../Store.js';
import { DATABASE_FILE } from '../Store.js';
import type { StoreReader } from '../StoreReader.js';
import { type RunColumns, toRunRow } from './columns.js';
import { openConnection } from './openConnection.js';
import { queries } from './queries.js';

const LOCK_WAIT_MS = 1000;

export function sqliteReader(stateFolder: string): StoreReader | undefined {
  const file = join(stateFolder, DATABASE_FILE);
  if (!existsSync(file)) return undefined;
  // The hook's bundle holds the library's JavaScript, which cannot find its addon from there.
  const nativeBinding = createRequire(import.meta.url).resolve('better-sqlite3/build/Release/better_sqlite3.node');
  const database = openConnection(file, { fileMustExist: true, timeout: LOCK_WAIT_MS, nativeBinding }).exec('BEGIN');
  const runs = (query: string, parameter: unknown): RunRow[] =>
    database.prepare<unknown[], RunColumns>(query).raw().all(parameter).map(toRunRow);
  return {
    readRun: async (id) => runs(queries.readRun, id)[0],
    listOpenRuns: async (project, limit) =>
      runs(queries.listRunsByEnd, { project, closed: 0, ended: 0, before: Number.MAX_SAFE_INTEGER, limit }),
    readSnapshot: async (id, upTo) => database.prepare<unknown[], SnapshotRow>(queries.readSnapshot).get(id, upTo),
    readPatches: async (id, after, upTo) =>
      database.prepare<unknown[], string>(queries.readPatches).pluck().all(id, after, upTo),
    close: () => database.close(),
  };
}
