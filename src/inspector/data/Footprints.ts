import type { Store } from '../../../persistence/Store.js';
import type { TakenTransition } from '../../engine/Command.js';
import { entriesOf, type HistoryEntry } from '../../runs/journal/readJournal.js';
import type { UsageTotal } from '../../telemetry/Stats.js';
import { addUsage, totalOf } from '../../telemetry/stats/addUsage.js';
import type { Tally } from '../api.js';
import { Efforts } from '../board/Efforts.js';
import { addTo } from './addTo.js';

/** Where a run has been: by actor, the entries that name it and those in which it took each transition. */
export class Footprints {
  readonly #mentions = new Map<string, number[]>();
  readonly #transitions = new Map<string, Map<string, { transition: TakenTransition; seqs: number[] }>>();
  readonly efforts = new Efforts();
  usage: UsageTotal | undefined;
  #read = 0;
  #reading: Promise<void> = Promise.resolve();

  constructor(
    readonly store: Store,
    readonly id: string,
  ) {}

  /** Each entry is read once, however many ask. */
  async readUpTo(seq: number): Promise<this> {
    const read = async (): Promise<void> => {
      for await (const entry of entriesOf(this.store, this.id, this.#read, seq)) this.#add(entry);
    };
    this.#reading = this.#reading.then(read, read);
    await this.#reading;
    return this;
  }

  /** The last entry up to `seq` in which an actor, or anything within it, did something. */
  lastMention(label: string, seq: number): number | undefined {
    return this.#mentions.get(label)?.findLast((one) => one <= seq);
  }

  tallies(label: string, seq: number): Tally[] {
    return [...(this.#transitions.get(label)?.values() ?? [])].flatMap(({ transition: { event, from, to }, seqs }) => {
      const count = seqs.findLastIndex((one) => one <= seq) + 1;
      return count === 0 ? [] : [{ event, from, to, count, isLast: seqs[count - 1] === seq }];
    });
  }

  #add(entry: HistoryEntry): void {
    const { seq, transitions = [], answered, opened = [], withdrawn = [], usage } = entry;
    this.efforts.add(entry);
    if (usage) this.usage = addUsage(this.usage, totalOf(usage));
    for (const transition of transitions) {
      const { actor = '', event, from, to } = transition;
      const taken = this.#transitions.get(actor) ?? new Map();
      const key = JSON.stringify([event, from, to]);
      if (!taken.has(key)) this.#transitions.set(actor, taken.set(key, { transition, seqs: [] }));
      taken.get(key).seqs.push(seq);
    }
    const steps = [...opened, ...withdrawn, ...(answered ? [answered] : [])];
    const labels = [...steps.map(({ state }) => state), ...transitions.flatMap(({ actor }) => actor ?? [])];
    for (const label of new Set(labels.flatMap(withAncestors))) addTo(this.#mentions, label, seq);
    this.#read = seq;
  }
}

function withAncestors(label: string): string[] {
  return label.split('/').map((_, index, names) => names.slice(0, index + 1).join('/'));
}
