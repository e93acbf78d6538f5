import type { RunRow } from '../../../persistence/Store.js';
import type { StoreReader } from '../../../persistence/StoreReader.js';
import { sqliteReader } from '../../../persistence/sqlite/sqliteReader.js';
import type { Project } from '../../project/Project.js';
import type { Run } from '../../runs/Run.js';
import { applyPatch } from '../../values/patch.js';

/** Reads runs for a hook. Unlike the store, it never creates or migrates the database, and hardly waits for it. */
export class RunReader {
  readonly #store: StoreReader;

  private constructor(store: StoreReader) {
    this.#store = store;
  }

  /** Gives undefined if there is no database yet. */
  static async use<T>(
    { stateFolder, databaseUrl }: Project,
    read: (reader: RunReader) => Promise<T>,
  ): Promise<T | undefined> {
    const store = databaseUrl
      ? await (await import('../../../persistence/postgres/postgresReader.js')).postgresReader(databaseUrl)
      : sqliteReader(stateFolder);
    return store && read(new RunReader(store)).finally(() => store.close());
  }

  /** Undefined for a run that has ended, or was closed or deleted. */
  async openRow(id: string): Promise<RunRow | undefined> {
    const row = await this.#store.readRun(id);
    return row?.ended || row?.closed ? undefined : row;
  }

  /** Newest first. */
  openRowsOf(project: string, limit: number): Promise<RunRow[]> {
    return this.#store.listOpenRuns(project, limit);
  }

  async load(rows: readonly RunRow[]): Promise<Run[]> {
    const runs: Run[] = [];
    for (const row of rows) {
      const { id, seq } = row;
      const stored = await this.#store.readSnapshot(id, seq);
      let snapshot = stored && JSON.parse(stored.json);
      for (const patch of await this.#store.readPatches(id, stored?.seq ?? 0, seq))
        snapshot = applyPatch(snapshot, JSON.parse(patch));
      runs.push({ id, row, snapshot });
    }
    return runs;
  }
}
