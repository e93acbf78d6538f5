/** The database could not do what was asked. The message says why, and what to do. */
export class StoreFailure extends Error {}

/** The write may have been stored all the same, so to repeat the call blindly could do it twice. */
export class WriteInDoubt extends StoreFailure {}

/** The head of a run's journal, and what lists need to know. All of it can be derived from the journal. */
export interface RunRow {
  readonly id: string;
  /** The number of the last journal entry, which is also the run's version. */
  readonly seq: number;
  readonly headHash: string;
  readonly program: string;
  readonly project: string;
  readonly workspace: string;
  readonly status: string;
  readonly stepNo: number;
  readonly ended: boolean;
  readonly closed: boolean;
  /** An approval is open, and the run is not closed. */
  readonly awaitsPerson: boolean;
  /** Its instructions go to headless agents, and it has not been stopped. */
  readonly unattended: boolean;
  readonly startedAt: string;
  readonly yieldedAt: string;
  readonly updatedAt: string;
  /** When the next timer is due, in milliseconds since 1970. Null when there is none to fire. */
  readonly dueAt: number | null;
  /** The size of the last snapshot, and of the patches since. */
  readonly snapshotBytes: number;
  readonly patchBytes: number;
}

/** One journal entry. The fields from `caller` to `patch` are JSON text. */
export interface JournalRow {
  readonly runId: string;
  readonly seq: number;
  readonly at: string;
  readonly type: string;
  readonly stepNo: number | null;
  readonly caller: string;
  readonly event: string;
  readonly stateBefore: string;
  readonly stateAfter: string;
  readonly detail: string;
  readonly patch: string;
  readonly hash: string;
}

export type EntryRow = Omit<JournalRow, 'patch'>;

export interface SnapshotRow {
  readonly seq: number;
  readonly json: string;
}

export interface BundleRow {
  readonly hash: string;
  readonly code: string;
}

export interface EffectRow {
  /** A lease's `effectId`. */
  readonly id: number;
  /** How often the work may have been started already. */
  readonly attempts: number;
}

/** All that one command changes. It is written whole or not at all. */
export interface Commit {
  readonly run: RunRow;
  /** The row that this one replaces. Absent for a new run. */
  readonly previous?: RunRow;
  readonly entry: JournalRow;
  /** The store may drop earlier snapshots: each is only a shortcut. */
  readonly snapshot?: string;
  /** Bundles that the run is pinned to from this entry on. */
  readonly bundles: readonly BundleRow[];
  readonly effectsAdded: readonly EffectRow[];
  readonly effectsRemoved: readonly number[];
}

export interface Deletion {
  readonly runId: string;
  readonly program: string;
  readonly project: string;
  readonly headHash: string;
  readonly at: string;
  /** JSON text. */
  readonly caller: string;
}

export interface RunQuery {
  /** Without one, runs of all projects. */
  readonly project?: string;
  /** Only ended runs, or only those that have not. */
  readonly ended?: boolean;
  readonly closed?: boolean;
  readonly program?: string;
  readonly status?: string;
  readonly awaitsPerson?: boolean;
  /** The `next` of the page before. */
  readonly before?: number;
  readonly limit: number;
}

export interface RunPage {
  readonly runs: readonly RunRow[];
  readonly next?: number;
}

/** How many runs are alike in all these. */
export type RunCount = Pick<RunRow, 'project' | 'program' | 'status' | 'closed' | 'awaitsPerson'> & {
  readonly count: number;
};

export interface Lease {
  readonly runId: string;
  /** An effect's id, or minus the step number of an instruction that a headless agent may take. */
  readonly effectId: number;
  readonly owner: string;
}

/** A lease is live while it ends inside this window. One that ends after it was written before the clock went back. */
export interface LeaseWindow {
  readonly now: number;
  readonly latest: number;
}

/** A named token of the HTTP server. The token itself is never stored. */
export interface TokenRow {
  readonly name: string;
  /** The SHA-256 of the token. */
  readonly hash: string;
  readonly project: string;
  readonly right: 'drive' | 'approve' | 'read';
  readonly createdAt: string;
}

/** What a database must do. Any method may throw StoreFailure. */
export interface Store {
  /** Returns false, having written nothing, unless the entry follows the run's last one or begins a new run. */
  commit(commit: Commit): Promise<boolean>;
  /**
   * Writes one run's commits in one transaction, as they come. Returns false as `commit` does. If `commits` throws,
   * so does this, having written nothing. Until it is done, the caller must leave this store alone.
   */
  commitAll(commits: AsyncIterable<Commit>): Promise<boolean>;
  /** Returns false, having written nothing, if the run's head is no longer the deletion's. */
  deleteRun(deletion: Deletion): Promise<boolean>;
  /** Keeps the line of a run that another store deleted. Returns false if this one has that run, or its line. */
  addDeletion(deletion: Deletion): Promise<boolean>;

  readRun(id: string): Promise<RunRow | undefined>;
  readDeletion(runId: string): Promise<Deletion | undefined>;
  /** Of runs and of deletions. */
  findIds(prefix: string, limit: number): Promise<string[]>;
  /** Newest first. */
  listRuns(query: RunQuery): Promise<RunPage>;
  countRuns(): Promise<RunCount[]>;
  /** Ended runs whose last entry is older than `time`, in one project or in all. */
  listEndedBefore(time: string, project?: string): Promise<RunRow[]>;

  /** Entries with `after < seq <= upTo`, in order. */
  readJournal(runId: string, after: number, upTo: number): Promise<JournalRow[]>;
  /** The same without their patches. */
  readEntries(runId: string, after: number, upTo: number): Promise<EntryRow[]>;
  readPatches(runId: string, after: number, upTo: number): Promise<string[]>;
  /** The lowest and highest sequence numbers in a run's journal. */
  readJournalRange(runId: string): Promise<{ first: number; last: number } | undefined>;
  /** The latest snapshot taken at or before an entry. */
  readSnapshot(runId: string, upTo: number): Promise<SnapshotRow | undefined>;
  listSnapshotSeqs(runId: string): Promise<number[]>;
  readBundle(hash: string): Promise<BundleRow | undefined>;

  /** Runs with a timer due at `now`, the most overdue first. */
  listDue(now: number, limit: number): Promise<string[]>;
  /** When the first timer after `now` is due. */
  nextDue(now: number): Promise<number | undefined>;

  listEffects(runId: string): Promise<EffectRow[]>;
  /** Open runs of a workspace that have such work without a live lease. Instructions count only if `unattended`. */
  listUnclaimed(work: 'effects' | 'instructions', workspace: string, window: LeaseWindow): Promise<string[]>;
  /** Whether an effect has an owner whose lease is not live. */
  hasLapsed(effect: Omit<Lease, 'owner'>, window: LeaseWindow): Promise<boolean>;
  /**
   * Takes an effect that has no owner or, given `lapsed`, no live lease, and gives the number of this attempt.
   * Claiming twice as one owner counts once.
   */
  claimEffect(lease: Lease, until: number, lapsed?: LeaseWindow): Promise<number | undefined>;
  /** Whether the lease is still the owner's, and its run still open. With `until`, it is also renewed. */
  holdEffect(lease: Lease, until?: number): Promise<boolean>;
  releaseEffect(lease: Lease): Promise<void>;

  /** Returns false, having written nothing, if the name is taken. */
  addToken(token: TokenRow): Promise<boolean>;
  findToken(hash: string): Promise<TokenRow | undefined>;
  /** By name. */
  listTokens(): Promise<TokenRow[]>;
  /** Whether there was one of that name. */
  removeToken(name: string): Promise<boolean>;

  /** A cheap mark that differs after any process has written. */
  readRevision(): Promise<string>;

  /** Writes a consistent copy to a new file, while others go on writing. */
  backup(file: string): Promise<void>;
  close(): Promise<void>;
}

/** Hears of a run that has changed or, with no id, that any may have. */
export type ChangeListener = (runId?: string) => void;

/** A worker's order for jobs. A job says only that a run needs a look, and may come twice, early or not at all. */
export interface JobOrder {
  /** As in `RunRow.workspace`. The worker gets the leased work of these, and the timers of all. */
  readonly workspaces: readonly string[];
  /** If it fails, the job comes again later. */
  deliver(runId: string): Promise<void>;
  readonly signal: AbortSignal;
}

/** A store that tells processes what there is to do. That only saves time: each still looks for itself now and then. */
export interface SharedStore extends Store {
  /** Gives a function that ends the subscription. */
  subscribe(listener: ChangeListener): () => void;
  /** Resolves once the order's signal has aborted. */
  deliverJobs(order: JobOrder): Promise<void>;
  /** Whether any process takes jobs. */
  hasWorker(): Promise<boolean>;
}

export function isShared(store: Store): store is SharedStore {
  return 'subscribe' in store;
}

/** The name of the SQLite file in a state folder. */
export const DATABASE_FILE = 'stepchart.db';
