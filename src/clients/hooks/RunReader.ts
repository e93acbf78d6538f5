import type { RunRow } from '../../../persistence/Store.js';
import { sqliteTables } from '../../../persistence/sqlite/sqliteTables.js';
import type { Tables } from '../../../persistence/Tables.js';
import type { Project } from '../../project/Project.js';
import type { Run } from '../../runs/Run.js';
import { applyPatch } from '../../values/patch.js';

/** Reads runs for a hook. Unlike the store, it never creates or migrates the database, and hardly waits for it. */
export class RunReader {
  readonly #tables: Tables;

  private constructor(tables: Tables) {
    this.#tables = tables;
  }

  /** Gives undefined if there is no database yet. */
  static async use<T>(
    { stateFolder, databaseUrl }: Project,
    read: (reader: RunReader) => Promise<T>,
  ): Promise<T | undefined> {
    const tables = databaseUrl
      ? await (await import('../../../persistence/postgres/postgresTables.js')).postgresTables(databaseUrl)
      : sqliteTables(stateFolder);
    return tables && read(new RunReader(tables)).finally(() => tables.close());
  }

  /** Undefined for a run that has ended, or was closed or deleted. */
  async openRow(id: string): Promise<RunRow | undefined> {
    const row = await this.#tables.readRun(id);
    return row?.ended || row?.closed ? undefined : row;
  }

  /** Newest first. */
  openRowsOf(project: string, limit: number): Promise<RunRow[]> {
    return this.#tables.listOpenRuns(project, limit);
  }

  async load(rows: readonly RunRow[]): Promise<Run[]> {
    const runs: Run[] = [];
    for (const row of rows) {
      const { id, seq } = row;
      const stored = await this.#tables.readSnapshot(id, seq);
      let snapshot = stored && JSON.parse(stored.json);
      for (const patch of await this.#tables.readPatches(id, stored?.seq ?? 0, seq))
        snapshot = applyPatch(snapshot, JSON.parse(patch));
      runs.push({ id, row, snapshot });
    }
    return runs;
  }
}
