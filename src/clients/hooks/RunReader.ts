import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import type { RunRow, SnapshotRow } from '../../../persistence/Store.js';
import { type RunColumns, toRunRow } from '../../../persistence/sqlite/columns.js';
import { queries } from '../../../persistence/sqlite/queries.js';
import type { Project } from '../../project/Project.js';
import type { Run } from '../../runs/Run.js';
import { applyPatch } from '../../values/patch.js';

const LOCK_WAIT_MS = 1000;

/** Reads runs for a hook. Unlike the store, it never creates or migrates the database, and hardly waits for it. */
export class RunReader {
  readonly #database: Database;

  private constructor(database: Database) {
    this.#database = database;
  }

  /** Gives undefined if there is no database yet. */
  static use<T>({ stateFolder }: Project, read: (reader: RunReader) => T): T | undefined {
    const file = join(stateFolder, 'stepchart.db');
    if (!existsSync(file)) return undefined;
    // The hook's bundle holds the library's JavaScript, which cannot find its addon from there.
    const nativeBinding = createRequire(import.meta.url).resolve('better-sqlite3/build/Release/better_sqlite3.node');
    const database = new Sqlite(file, { fileMustExist: true, timeout: LOCK_WAIT_MS, nativeBinding });
    try {
      return database.transaction(() => read(new RunReader(database)))();
    } finally {
      database.close();
    }
  }

  /** Undefined for a run that has ended, or was closed or deleted. */
  openRow(id: string): RunRow | undefined {
    return this.#rows(queries.readRun, id).find(({ ended, closed }) => !ended && !closed);
  }

  /** Newest first. */
  openRowsOf(project: string, limit: number): RunRow[] {
    return this.#rows(queries.listRunsByEnd, { project, closed: 0, ended: 0, before: Number.MAX_SAFE_INTEGER, limit });
  }

  load(row: RunRow): Run {
    const { id, seq } = row;
    const stored = this.#database.prepare<unknown[], SnapshotRow>(queries.readSnapshot).get(id, seq);
    const patches = this.#database
      .prepare<unknown[], string>(queries.readPatches)
      .pluck()
      .all(id, stored?.seq ?? 0, seq);
    let snapshot = stored && JSON.parse(stored.json);
    for (const patch of patches) snapshot = applyPatch(snapshot, JSON.parse(patch));
    return { id, row, snapshot };
  }

  #rows(query: string, parameter: unknown): RunRow[] {
    return this.#database.prepare<unknown[], RunColumns>(query).raw().all(parameter).map(toRunRow);
  }
}
