import {
  type BundleRow,
  type ChangeListener,
  type Commit,
  type Deletion,
  type EffectRow,
  type EntryRow,
  type JobOrder,
  type JournalRow,
  type Lease,
  type LeaseWindow,
  type RunCount,
  type RunPage,
  type RunQuery,
  type RunRow,
  type SharedStore,
  type SnapshotRow,
  StoreFailure,
  type TokenRow,
} from '../Store.js';
import { Committer } from './Committer.js';
import { type Answer, Connections, type Timeouts } from './Connections.js';
import { commitInOneTransaction } from './commitInOneTransaction.js';
import { deliverJobs } from './deliverJobs.js';
import { QUEUE_CLIENT } from './jobs.js';
import { Notifications } from './Notifications.js';
import { queries } from './queries.js';
import { Revision } from './Revision.js';
import { fromStorable, toStorable } from './storableText.js';

type QueryName = keyof typeof queries;
type Parameter = string | number | boolean | undefined;

/** The columns that went through `toStorable`. */
const FREE_TEXT = ['program', 'project', 'workspace', 'name', 'code'];

/** The store in a PostgreSQL database. Each method is one statement, and safe to send again if its answer is lost. */
export class PostgresStore implements SharedStore {
  readonly #connections: Connections;
  readonly #committer: Committer;
  readonly #notifications: Notifications;
  readonly #revision: Revision;

  constructor(url: string, timeouts?: Timeouts) {
    this.#connections = new Connections(url, timeouts);
    this.#committer = new Committer(this.#connections);
    this.#notifications = new Notifications(this.#connections);
    this.#revision = new Revision(this.#connections, this.#notifications);
  }

  async commit(commit: Commit): Promise<boolean> {
    const isDone = await this.#committer.commit(commit);
    if (isDone) this.#changed(commit.run.id);
    return isDone;
  }

  async commitAll(commits: AsyncIterable<Commit>): Promise<boolean> {
    const rest = commits[Symbol.asyncIterator]();
    // The first may be long in coming, and a connection that is silent meanwhile would count as lost.
    const first = await rest.next();
    if (first.done) return true;
    const isDone = await commitInOneTransaction(this.#connections, first.value, rest);
    if (isDone) this.#changed(first.value.run.id);
    return isDone;
  }

  async deleteRun(deletion: Deletion): Promise<boolean> {
    const { runId, headHash } = deletion;
    const values = deletionValues(deletion);
    const { rows, wasRepeated } = await this.#connections.query({ text: queries.deleteRun, values });
    const isDone = rows[0].delete_run || (wasRepeated && (await this.readDeletion(runId))?.headHash === headHash);
    if (isDone) this.#changed(runId);
    return Boolean(isDone);
  }

  async addDeletion(deletion: Deletion): Promise<boolean> {
    const values = deletionValues(deletion);
    return (await this.#connections.query({ text: queries.insertDeletion, values })).rowCount === 1;
  }

  readRun(id: string): Promise<RunRow | undefined> {
    return this.#get('readRun', id);
  }

  readDeletion(runId: string): Promise<Deletion | undefined> {
    return this.#get('readDeletion', runId);
  }

  findIds(prefix: string, limit: number): Promise<string[]> {
    return this.#column('findIds', prefix, limit);
  }

  async listRuns({ before = Number.MAX_SAFE_INTEGER, limit, ...filter }: RunQuery): Promise<RunPage> {
    const { project, closed, ended, program, status, awaitsPerson } = filter;
    const hasIndex = project !== undefined && closed !== undefined && (program ?? status ?? awaitsPerson) === undefined;
    const paging = [project, closed, before, limit + 1];
    const rows = await (hasIndex && !ended
      ? this.#all<RunRow & { ordinal: number }>(ended === false ? 'listOpenRuns' : 'listRuns', ...paging)
      : this.#all<RunRow & { ordinal: number }>('findRuns', ...paging, ended, program, status, awaitsPerson));
    const page = rows.slice(0, limit);
    return { runs: page, next: rows.length > limit ? page.at(-1)?.ordinal : undefined };
  }

  countRuns(): Promise<RunCount[]> {
    return this.#all('countRuns');
  }

  listEndedBefore(time: string, project?: string): Promise<RunRow[]> {
    return this.#all('listEndedBefore', time, project);
  }

  readJournal(runId: string, after: number, upTo: number): Promise<JournalRow[]> {
    return this.#all('readJournal', runId, after, upTo);
  }

  readEntries(runId: string, after: number, upTo: number): Promise<EntryRow[]> {
    return this.#all('readEntries', runId, after, upTo);
  }

  readPatches(runId: string, after: number, upTo: number): Promise<string[]> {
    return this.#column('readPatches', runId, after, upTo);
  }

  readJournalRange(runId: string): Promise<{ first: number; last: number } | undefined> {
    return this.#get('readJournalRange', runId);
  }

  readSnapshot(runId: string, upTo: number): Promise<SnapshotRow | undefined> {
    return this.#get('readSnapshot', runId, upTo);
  }

  listSnapshotSeqs(runId: string): Promise<number[]> {
    return this.#column('listSnapshotSeqs', runId);
  }

  readBundle(hash: string): Promise<BundleRow | undefined> {
    return this.#get('readBundle', hash);
  }

  listDue(now: number, limit: number): Promise<string[]> {
    return this.#column('listDue', now, limit);
  }

  async nextDue(now: number): Promise<number | undefined> {
    return (await this.#column<number | null>('nextDue', now))[0] ?? undefined;
  }

  listEffects(runId: string): Promise<EffectRow[]> {
    return this.#all('listEffects', runId);
  }

  listUnclaimed(work: 'effects' | 'instructions', workspace: string, { now, latest }: LeaseWindow): Promise<string[]> {
    return this.#column('listUnclaimed', work, workspace, now, latest);
  }

  hasLapsed({ runId, effectId }: Omit<Lease, 'owner'>, { now, latest }: LeaseWindow): Promise<boolean> {
    return this.#any('hasLapsed', runId, effectId, now, latest);
  }

  async claimEffect(lease: Lease, until: number, lapsed?: LeaseWindow): Promise<number | undefined> {
    const { runId, effectId, owner } = lease;
    return (await this.#column<number>('claimEffect', runId, effectId, owner, until, lapsed?.now, lapsed?.latest))[0];
  }

  holdEffect({ runId, effectId, owner }: Lease, until?: number): Promise<boolean> {
    if (until === undefined) return this.#any('holdsEffect', runId, effectId, owner);
    return this.#any('renewEffect', runId, effectId, owner, until);
  }

  async releaseEffect({ runId, effectId, owner }: Lease): Promise<void> {
    if (await this.#any('releaseEffect', runId, effectId, owner)) this.#changed(runId);
  }

  async addToken({ name, hash, project, right, createdAt }: TokenRow): Promise<boolean> {
    const { rowCount, wasRepeated } = await this.#run('insertToken', [name, hash, project, right, createdAt]);
    return rowCount === 1 || (wasRepeated === true && (await this.findToken(hash))?.name === name);
  }

  findToken(hash: string): Promise<TokenRow | undefined> {
    return this.#get('findToken', hash);
  }

  listTokens(): Promise<TokenRow[]> {
    return this.#all('listTokens');
  }

  async removeToken(name: string): Promise<boolean> {
    const { rowCount, wasRepeated } = await this.#run('deleteToken', [name]);
    return rowCount === 1 || wasRepeated === true;
  }

  readRevision(): Promise<string> {
    return this.#revision.read();
  }

  subscribe(listener: ChangeListener): () => void {
    return this.#notifications.subscribe(listener);
  }

  deliverJobs(order: JobOrder): Promise<void> {
    return deliverJobs(this.#connections, order);
  }

  hasWorker(): Promise<boolean> {
    return this.#any('hasWorker', QUEUE_CLIENT);
  }

  async backup(): Promise<void> {
    throw new StoreFailure('Runs are in PostgreSQL. Back them up with: pg_dump -n stepchart -n stepchart_queue');
  }

  close(): Promise<void> {
    return this.#connections.close(this.#notifications.close());
  }

  #changed(runId: string): void {
    this.#revision.advance();
    this.#notifications.announce(runId);
  }

  #run(name: QueryName, parameters: readonly Parameter[]): Promise<Answer> {
    return this.#connections.query({ name, text: queries[name], values: parameters.map(toParameter) });
  }

  async #any(name: QueryName, ...parameters: Parameter[]): Promise<boolean> {
    return Boolean((await this.#run(name, parameters)).rowCount);
  }

  async #all<Row>(name: QueryName, ...parameters: Parameter[]): Promise<Row[]> {
    const { rows } = await this.#run(name, parameters);
    for (const row of rows) for (const column of FREE_TEXT) if (column in row) row[column] = fromStorable(row[column]);
    return rows;
  }

  async #get<Row>(name: QueryName, ...parameters: Parameter[]): Promise<Row | undefined> {
    return (await this.#all<Row>(name, ...parameters))[0];
  }

  async #column<Value>(name: QueryName, ...parameters: Parameter[]): Promise<Value[]> {
    return (await this.#run(name, parameters)).rows.map((row) => Object.values<Value>(row)[0] as Value);
  }
}

function deletionValues({ runId, program, project, headHash, at, caller }: Deletion): string[] {
  return [...[runId, program, project].map(toStorable), headHash, at, caller];
}

/** A caller's text or number may be anything, and must then match nothing instead of failing the statement. */
function toParameter(value: Parameter): Parameter {
  if (typeof value === 'string') return toStorable(value);
  if (typeof value !== 'number' || Number.isSafeInteger(value)) return value;
  return Math.max(Math.min(Math.floor(value) || 0, Number.MAX_SAFE_INTEGER), Number.MIN_SAFE_INTEGER);
}
