import type { Database, Statement } from 'better-sqlite3';
import type {
  BundleRow,
  Commit,
  Deletion,
  EffectRow,
  EntryRow,
  JournalRow,
  Lease,
  LeaseWindow,
  RunCount,
  RunPage,
  RunQuery,
  RunRow,
  SnapshotRow,
  Store,
  TokenRow,
} from '../Store.js';
import { filedColumns, journalColumns, movingColumns, type OrderedRun, type RunColumns, toRunRow } from './columns.js';
import { explainFailure } from './explainFailure.js';
import { openDatabase } from './openDatabase.js';
import { queries } from './queries.js';

type QueryName = keyof typeof queries;

interface Connection {
  readonly database: Database;
  readonly statements: Map<QueryName, Statement>;
  readonly inTransaction: (write: () => boolean) => boolean;
}

/** The store in one SQLite file. It opens the file on first use, and tries again after a failure. */
export class SqliteStore implements Store {
  #connection: Connection | undefined;
  #isClosed = false;

  constructor(readonly file: string) {}

  async commit(commit: Commit): Promise<boolean> {
    return this.#transaction(() => this.#write(commit));
  }

  async commitAll(commits: AsyncIterable<Commit>): Promise<boolean> {
    const isOpen = (): boolean => Boolean(this.#connection?.database.inTransaction);
    try {
      for await (const commit of commits) {
        // Only now, since the first may be long in coming, and other writers wait from here on.
        if (!isOpen()) this.#run('begin');
        if (!this.#write(commit)) return false;
      }
      if (isOpen()) this.#run('commit');
      return true;
    } finally {
      if (isOpen()) this.#run('rollback');
    }
  }

  async deleteRun(deletion: Deletion): Promise<boolean> {
    return this.#transaction(() => {
      if (this.#run('deleteRun', deletion) === 0) return false;
      for (const name of [
        'deleteJournal',
        'deleteSnapshots',
        'deleteEffects',
        'deleteBundles',
        'unlinkBundles',
      ] as const) {
        this.#run(name, deletion);
      }
      this.#run('insertDeletion', deletion);
      return true;
    });
  }

  async addDeletion(deletion: Deletion): Promise<boolean> {
    return this.#run('insertDeletion', deletion) > 0;
  }

  async readRun(id: string): Promise<RunRow | undefined> {
    return this.#runs('readRun', id)[0];
  }

  async readDeletion(runId: string): Promise<Deletion | undefined> {
    return this.#get('readDeletion', runId);
  }

  async findIds(prefix: string, limit: number): Promise<string[]> {
    return this.#column('findIds', { prefix, limit });
  }

  async listRuns({ before = Number.MAX_SAFE_INTEGER, limit, ...filter }: RunQuery): Promise<RunPage> {
    const { project = null, program = null, status = null } = filter;
    const flag = (value: boolean | undefined): number | null => (value === undefined ? null : Number(value));
    const [ended, closed, awaitsPerson] = [filter.ended, filter.closed, filter.awaitsPerson].map(flag);
    const hasIndex = project !== null && closed !== null && (program ?? status ?? awaitsPerson) === null;
    const query = hasIndex ? (ended === null ? 'listRuns' : 'listRunsByEnd') : 'findRuns';
    const rows = this.#runs(query, { project, program, status, ended, closed, awaitsPerson, before, limit: limit + 1 });
    const page = rows.slice(0, limit);
    return { runs: page, next: rows.length > limit ? page.at(-1)?.ordinal : undefined };
  }

  async countRuns(): Promise<RunCount[]> {
    const counts = this.#all<RunCount>('countRuns');
    return counts.map((row) => ({ ...row, closed: Boolean(row.closed), awaitsPerson: Boolean(row.awaitsPerson) }));
  }

  async listEndedBefore(time: string, project?: string): Promise<RunRow[]> {
    return this.#runs('listEndedBefore', { time, project: project ?? null });
  }

  async readJournal(runId: string, after: number, upTo: number): Promise<JournalRow[]> {
    return this.#all('readJournal', runId, after, upTo);
  }

  async readEntries(runId: string, after: number, upTo: number): Promise<EntryRow[]> {
    return this.#all('readEntries', runId, after, upTo);
  }

  async readPatches(runId: string, after: number, upTo: number): Promise<string[]> {
    return this.#column('readPatches', runId, after, upTo);
  }

  async readJournalRange(runId: string): Promise<{ first: number; last: number } | undefined> {
    return this.#get('readJournalRange', runId);
  }

  async readSnapshot(runId: string, upTo: number): Promise<SnapshotRow | undefined> {
    return this.#get('readSnapshot', runId, upTo);
  }

  async listSnapshotSeqs(runId: string): Promise<number[]> {
    return this.#column('listSnapshotSeqs', runId);
  }

  async readBundle(hash: string): Promise<BundleRow | undefined> {
    return this.#get('readBundle', hash);
  }

  async listDue(now: number, limit: number): Promise<string[]> {
    return this.#column('listDue', now, limit);
  }

  async nextDue(now: number): Promise<number | undefined> {
    return this.#column<number | null>('nextDue', now)[0] ?? undefined;
  }

  async listEffects(runId: string): Promise<EffectRow[]> {
    return this.#all('listEffects', runId);
  }

  async listUnclaimed(work: 'effects' | 'instructions', workspace: string, window: LeaseWindow): Promise<string[]> {
    return this.#column('listUnclaimed', { work, workspace, ...window });
  }

  async hasLapsed(effect: Omit<Lease, 'owner'>, window: LeaseWindow): Promise<boolean> {
    return this.#get('hasLapsed', { ...effect, ...window }) !== undefined;
  }

  async claimEffect(lease: Lease, until: number, lapsed?: LeaseWindow): Promise<number | undefined> {
    const parameters = { ...lease, until, now: null, latest: null, ...lapsed };
    // A process that waits on another's effect asks often, and should not take the write lock to hear no.
    if (!this.#get('isClaimable', parameters)) return undefined;
    return this.#column<number>('claimEffect', parameters)[0];
  }

  async holdEffect(lease: Lease, until?: number): Promise<boolean> {
    if (until === undefined) return this.#get('holdsEffect', lease) !== undefined;
    return this.#run('renewEffect', { ...lease, until }) > 0;
  }

  async releaseEffect(lease: Lease): Promise<void> {
    this.#run('releaseEffect', lease);
  }

  async addToken(token: TokenRow): Promise<boolean> {
    return this.#run('insertToken', token) > 0;
  }

  async findToken(hash: string): Promise<TokenRow | undefined> {
    return this.#get('findToken', hash);
  }

  async listTokens(): Promise<TokenRow[]> {
    return this.#all('listTokens');
  }

  async removeToken(name: string): Promise<boolean> {
    return this.#run('deleteToken', name) > 0;
  }

  async readRevision(): Promise<string> {
    return this.#column<string>('readRevision')[0] ?? '';
  }

  async backup(file: string): Promise<void> {
    this.#run('backup', file);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#connection?.database.close();
    this.#connection = undefined;
  }

  #write({ run, previous, entry, snapshot, bundles, effectsAdded, effectsRemoved }: Commit): boolean {
    const [moving, filed] = [movingColumns(run), filedColumns(run)];
    const changes = previous
      ? this.#run('advanceRun', moving, run.id, previous.seq)
      : this.#run('insertRun', moving, filed, run.startedAt, run.id);
    if (changes === 0) return false;
    if (previous && filedColumns(previous).some((value, index) => value !== filed[index]))
      this.#run('refileRun', filed, run.id);
    this.#run('insertEntry', journalColumns(entry));
    if (snapshot !== undefined) {
      this.#run('thinSnapshots', run);
      this.#run('insertSnapshot', run.id, run.seq, snapshot);
    }
    for (const { hash, code } of bundles) {
      this.#run('insertBundle', hash, code);
      this.#run('linkBundle', run.id, hash);
    }
    for (const id of effectsRemoved) this.#run('deleteEffect', run.id, id);
    for (const { id, attempts } of effectsAdded) this.#run('insertEffect', run.id, id, attempts);
    return true;
  }

  #run(name: QueryName, ...parameters: unknown[]): number {
    return this.#using(name, (statement) => statement.run(...parameters).changes);
  }

  #get<Row>(name: QueryName, ...parameters: unknown[]): Row | undefined {
    return this.#using(name, (statement) => statement.get(...parameters) as Row | undefined);
  }

  #all<Row>(name: QueryName, ...parameters: unknown[]): Row[] {
    return this.#using(name, (statement) => statement.all(...parameters) as Row[]);
  }

  #runs(name: QueryName, ...parameters: unknown[]): OrderedRun[] {
    return this.#using(name, (statement) => (statement.raw().all(...parameters) as RunColumns[]).map(toRunRow));
  }

  #column<Value>(name: QueryName, ...parameters: unknown[]): Value[] {
    return this.#using(name, (statement) => statement.pluck().all(...parameters) as Value[]);
  }

  #using<T>(name: QueryName, use: (statement: Statement) => T): T {
    return this.#connected(({ database, statements }) => {
      if (!statements.has(name)) statements.set(name, database.prepare(queries[name]));
      return use(statements.get(name) as Statement);
    });
  }

  #transaction(write: () => boolean): boolean {
    return this.#connected(({ inTransaction }) => inTransaction(write));
  }

  #connected<T>(use: (connection: Connection) => T, mayReconnect = true): T {
    try {
      if (this.#isClosed) throw new Error('this process is stopping');
      if (!this.#connection) {
        const database = openDatabase(this.file);
        const inTransaction = database.transaction((write: () => boolean) => write()).immediate;
        this.#connection = { database, statements: new Map(), inTransaction };
      }
      return use(this.#connection);
    } catch (error) {
      // SQLite opens a file that it may not write as read-only, and only a new connection sees that mended.
      const isReadOnly = String((error as Error).cause ?? error).includes('readonly');
      if (!isReadOnly || !mayReconnect || this.#connection?.database.inTransaction)
        throw explainFailure(this.file, error);
      this.#connection?.database.close();
      this.#connection = undefined;
      return this.#connected(use, false);
    }
  }
}
