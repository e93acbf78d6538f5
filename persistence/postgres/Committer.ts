import { type Commit, WriteInDoubt } from '../Store.js';
import { batchStatement } from './batchStatement.js';
import type { Connections } from './Connections.js';
import { commitStatement, isPlainStep } from './commitStatement.js';
import { queries } from './queries.js';
import { fromStorable, toStorable } from './storableText.js';

/** Few enough that the database writes one batch while this process works out the next. */
const MOST_STEPS = 16;
/** Past this, a step's own bytes cost more than its round trip. */
const MOST_CHARACTERS = 16_384;

const IN_DOUBT = 'The change may have been stored before the connection was lost, so look at the run first.';

interface BatchOutcome {
  /** The runs that it is known to have written. */
  readonly written: ReadonlySet<string>;
  /** A try got no answer, and may have written others. */
  readonly isInDoubt: boolean;
}

interface Batch {
  /** By run. */
  readonly commits: Map<string, Commit>;
  readonly outcome: Promise<BatchOutcome>;
  send(): void;
}

/**
 * Writes commits. Each goes out at once, unless others are under way: then the plain steps of one turn of the event loop
 * share a statement, and so a round trip and a sync. Nobody is answered before their own commit is on disk.
 */
export class Committer {
  readonly #connections: Connections;
  #underWay = 0;
  #gathering: Batch | undefined;

  constructor(connections: Connections) {
    this.#connections = connections;
  }

  /** Gives false, having written nothing, if the run has moved. */
  async commit(commit: Commit): Promise<boolean> {
    const isBusy = this.#underWay++ > 0;
    try {
      if (!isBusy || !this.#fitsBatch(commit)) return await this.#commitAlone(commit, false);
      const { written, isInDoubt } = await this.#join(commit);
      // A batch does not wait for a lock, so only a statement of its own can tell that the run has moved.
      return written.has(commit.run.id) || (await this.#commitAlone(commit, isInDoubt));
    } finally {
      this.#underWay--;
    }
  }

  #fitsBatch(commit: Commit): boolean {
    const { runId, event, detail, patch } = commit.entry;
    const isSmall = event.length + detail.length + patch.length <= MOST_CHARACTERS;
    return isSmall && isPlainStep(commit) && !this.#gathering?.commits.has(runId);
  }

  #join(commit: Commit): Promise<BatchOutcome> {
    this.#gathering ??= this.#newBatch();
    const { commits, outcome, send } = this.#gathering;
    commits.set(commit.run.id, commit);
    if (commits.size >= MOST_STEPS) send();
    return outcome;
  }

  #newBatch(): Batch {
    const commits = new Map<string, Commit>();
    let send!: () => void;
    const outcome = new Promise<BatchOutcome>((resolve) => {
      send = () => {
        clearImmediate(endOfTurn);
        this.#gathering = undefined;
        resolve(this.#commitBatch([...commits.values()]));
      };
    });
    const endOfTurn = setImmediate(send);
    return { commits, outcome, send };
  }

  async #commitBatch(commits: readonly Commit[]): Promise<BatchOutcome> {
    if (commits.length === 1) return { written: new Set(), isInDoubt: false };
    try {
      const { rows, wasRepeated = false } = await this.#connections.query(batchStatement(commits), IN_DOUBT);
      return { written: new Set(rows.map(({ run_id }) => fromStorable(run_id))), isInDoubt: wasRepeated };
    } catch (error) {
      if (error instanceof WriteInDoubt) throw error;
      // Nothing was written. The fault may be one run's, which must not fail the others.
      return { written: new Set(), isInDoubt: false };
    }
  }

  async #commitAlone(commit: Commit, wasTried: boolean): Promise<boolean> {
    const { runId, seq, hash } = commit.entry;
    let isInDoubt = wasTried;
    try {
      const { rowCount, wasRepeated } = await this.#connections.query(commitStatement(commit), IN_DOUBT);
      if (rowCount === 1) return true;
      isInDoubt ||= wasRepeated === true;
      if (!isInDoubt) return false;
      // A second try waits for the first one's lock on the run, so by now the first has either landed or never will.
      const values = [toStorable(runId), seq, hash];
      return (await this.#connections.query({ text: queries.hasEntry, values })).rowCount === 1;
    } catch (error) {
      throw isInDoubt && !(error instanceof WriteInDoubt)
        ? new WriteInDoubt(`${(error as Error).message} ${IN_DOUBT}`)
        : error;
    }
  }
}
