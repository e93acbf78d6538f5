import { allNodes } from '../../engine/pendingWork.js';
import { entriesOf } from '../../runs/journal/readJournal.js';
import type { Snapshot } from '../../runs/Run.js';
import type { Service } from '../../runs/Service.js';
import type { Masker } from './Masker.js';
import { learnEntry } from './maskEntry.js';

/** The entries with `after < seq <= upTo`. */
export interface Window {
  readonly after: number;
  readonly upTo: number;
}

/** How many entries before a window are learnt from. */
const LEAD_IN = 100;

/** Teaches a masker the secrets of a run. Each entry and each snapshot is read once, however often it is asked for. */
export class RunSecrets {
  readonly #entries = new Set<string>();
  readonly #snapshots = new Set<string>();
  #learning: Promise<void> = Promise.resolve();

  constructor(
    readonly reader: Pick<Service, 'store' | 'ledger'>,
    readonly id: string,
    readonly masker: Masker,
  ) {}

  /** `snapshot` is that at `head`. Callers take turns, so that none goes ahead on what another has half read. */
  async learn(head: number, snapshot: Snapshot | undefined, window?: Window): Promise<Masker> {
    const { id } = this;
    const learn = async (): Promise<void> => {
      if (snapshot) await this.#learnAt(id, head, snapshot);
      await this.#learnJournal(id, 0, window ? 1 : head, !window);
      if (!window) return;
      if (window.after > 0) await this.#learnAt(id, Math.min(window.after, head));
      await this.#learnJournal(id, Math.max(1, window.after - LEAD_IN), Math.min(window.upTo, head), false);
    };
    this.#learning = this.#learning.then(learn, learn);
    await this.#learning;
    return this.masker;
  }

  async #learnAt(id: string, seq: number, given?: Snapshot): Promise<void> {
    if (this.#snapshots.has(`${id} ${seq}`)) return;
    const snapshot = given ?? (await this.reader.ledger.snapshotAt(id, seq).catch(() => undefined));
    if (!snapshot) return;
    this.masker.learn(snapshot.settings);
    for (const { node } of allNodes(snapshot.state)) if (node.kind === 'machine') this.masker.learn(node.context);
    this.#snapshots.add(`${id} ${seq}`);
  }

  async #learnJournal(id: string, after: number, upTo: number, isWhole: boolean): Promise<void> {
    while (after < upTo && this.#entries.has(`${id} ${after + 1}`)) after++;
    while (after < upTo && this.#entries.has(`${id} ${upTo}`)) upTo--;
    for await (const entry of entriesOf(this.reader.store, id, after, upTo)) {
      learnEntry(entry, this.masker);
      this.#entries.add(`${id} ${entry.seq}`);
      if (entry.event.type !== 'fork') continue;
      // A fork goes on with what its source was given, and the source may have been deleted since.
      const [source, last] = [String(entry.event.from), Number(entry.event.seq)];
      await this.#learnAt(id, 1);
      await this.#learnJournal(source, 0, 1, isWhole);
      await this.#learnJournal(source, isWhole ? 1 : Math.max(1, last - LEAD_IN), last, isWhole);
    }
  }
}
