import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { LRUCache } from 'lru-cache';
import { type Commit, isShared, type RunRow, type Store, StoreFailure } from '../../../persistence/Store.js';
import { deepFreeze, type Json } from '../../values/json.js';
import { limits } from '../../values/limits.js';
import { applyPatch } from '../../values/patch.js';
import { StepchartError } from '../../values/StepchartError.js';
import { messageOf, quote } from '../../values/text.js';
import type { Clock } from '../Clock.js';
import type { Run, Snapshot } from '../Run.js';
import { describeCaller } from '../view/describeCaller.js';
import { commitFor } from './commitFor.js';
import type { Change } from './entries.js';

/** Past this many entries behind, a stored snapshot is likely nearer than the cached one. */
const CATCH_UP_ENTRIES = 50;

/** Reads runs from the store and appends to their journals. */
export class Ledger extends EventEmitter<{ commit: [Run] }> {
  readonly #store: Store;
  readonly #clock: Clock;
  /** Only ever a shortcut: each load checks it against the run's head in the store. */
  readonly #cache = new LRUCache<string, Run>({
    max: 100,
    maxSize: 1.5 * limits.contextBytes,
    sizeCalculation: ({ row }) => Math.max(1, row.snapshotBytes + row.patchBytes),
  });

  constructor(store: Store, clock: Clock) {
    super();
    this.setMaxListeners(0);
    this.#store = store;
    this.#clock = clock;
  }

  async readRow(id: string): Promise<RunRow> {
    const row = await this.#store.readRun(id);
    if (row) return row;
    const deletion = await this.#store.readDeletion(id);
    throw new StepchartError(
      'NotFound',
      deletion
        ? `Run ${id} of ${quote(deletion.program)} was deleted at ${deletion.at}, by ${describeCaller(JSON.parse(deletion.caller))}. ` +
            `Its head hash was ${deletion.headHash}. Start a new run.`
        : `There is no run ${quote(id)}. List the runs (sequencer_list, or stepchart list) to find its id.`,
    );
  }

  async load(id: string): Promise<Run> {
    const row = await this.readRow(id);
    const cached = this.#cache.get(id);
    if (cached?.row.headHash === row.headHash) return cached;
    const behind = cached ? row.seq - cached.row.seq : 0;
    const base = behind > 0 && behind <= CATCH_UP_ENTRIES ? cached : undefined;
    const run = { id, row, snapshot: await this.snapshotAt(id, row.seq, base) };
    this.#cache.set(id, run);
    return run;
  }

  /** The run as this process last saw it, if the store is across a network. It is good only for appending to. */
  lastSeen(id: string): Run | undefined {
    return isShared(this.#store) ? this.#cache.get(id) : undefined;
  }

  /** The run as it was after an entry, rebuilt without running any of its program. */
  async snapshotAt(id: string, seq: number, base?: Run): Promise<Snapshot> {
    const stored = base ? undefined : await this.#store.readSnapshot(id, seq);
    const from = base?.row.seq ?? stored?.seq ?? 0;
    const patches = await this.#store.readPatches(id, from, seq);
    try {
      if (patches.length !== seq - from) throw new Error('entries are missing');
      let snapshot: Json | undefined = stored ? JSON.parse(stored.json) : base?.snapshot;
      for (const patch of patches) snapshot = applyPatch(snapshot, JSON.parse(patch));
      return deepFreeze(snapshot) as unknown as Snapshot;
    } catch (error) {
      await this.readRow(id);
      throw new StoreFailure(
        `The journal of run ${id} is damaged: ${messageOf(error)}. See where with: stepchart verify ${id}`,
      );
    }
  }

  async create(change: Change): Promise<Run> {
    for (;;) {
      const run = await this.#write(randomBytes(8).toString('hex'), undefined, change);
      if (run) return run;
    }
  }

  /** Gives undefined when another writer has moved the run since it was loaded. */
  append(run: Run, change: Change): Promise<Run | undefined> {
    return this.#write(run.id, run, change);
  }

  forget(id: string): void {
    this.#cache.delete(id);
  }

  async #write(id: string, before: Run | undefined, change: Change): Promise<Run | undefined> {
    const commit = commitFor(id, before, change, this.#clock.now());
    if (!(await this.#commit(commit))) return undefined;
    const run = { id, row: commit.run, snapshot: change.snapshot };
    this.#cache.set(id, run);
    this.emit('commit', run);
    return run;
  }

  async #commit(commit: Commit): Promise<boolean> {
    try {
      return await this.#store.commit(commit);
    } catch (error) {
      // A commit can take effect and still report a failure, and the caller must not be told to repeat that one.
      const { runId, seq, hash } = commit.entry;
      const [written] = await this.#store.readJournal(runId, seq - 1, seq).catch(() => []);
      if (written?.hash === hash) return true;
      throw error;
    }
  }
}
