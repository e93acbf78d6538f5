import type { Store } from '../../../../persistence/Store.js';
import type { TakenTransition } from '../../../engine/Command.js';
import { entriesOf, type HistoryEntry } from '../../../runs/journal/readJournal.js';
import type { UsageTotal } from '../../../telemetry/Stats.js';
import { addUsage, totalOf } from '../../../telemetry/stats/addUsage.js';
import type { TransitionTally } from '../../api.js';
import { Efforts } from '../../board/Efforts.js';
import { addTo } from '../addTo.js';

interface Taken {
  readonly transition: TakenTransition;
  readonly seqs: number[];
}

/** Where a run has been: by actor, the entries that name it and those in which it took each transition. */
export class Footprints {
  readonly #mentions = new Map<string, number[]>();
  readonly #transitions = new Map<string, Map<string, Taken>>();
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

  tallies(label: string, seq: number): TransitionTally[] {
    return [...(this.#transitions.get(label)?.values() ?? [])].flatMap(({ transition: { event, from, to }, seqs }) => {
      const count = seqs.findLastIndex((one) => one <= seq) + 1;
      return count === 0 ? [] : [{ event, from, to, count, isLast: seqs[count - 1] === seq }];
    });
  }

  #add(entry: HistoryEntry): void {
    const { seq, transitions = [], answered, opened = [], withdrawn = [], usage } = entry;
    this.efforts.add(entry);
    if (usage) this.usage = addUsage(this.usage, totalOf(usage));
    for (const transition of transitions) this.#noteTransition(transition, seq);
    const steps = [...opened, ...withdrawn, ...(answered ? [answered] : [])];
    const labels = [...steps.map(({ state }) => state), ...transitions.flatMap(({ actor }) => actor ?? [])];
    for (const label of new Set(labels.flatMap(withAncestors))) addTo(this.#mentions, label, seq);
    this.#read = seq;
  }

  #noteTransition(transition: TakenTransition, seq: number): void {
    const { actor = '', event, from, to } = transition;
    const key = JSON.stringify([event, from, to]);
    const ofActor = this.#transitions.get(actor) ?? new Map<string, Taken>();
    const taken = ofActor.get(key) ?? { transition, seqs: [] };
    taken.seqs.push(seq);
    this.#transitions.set(actor, ofActor.set(key, taken));
  }
}

function withAncestors(label: string): string[] {
  return label.split('/').map((_, index, names) => names.slice(0, index + 1).join('/'));
}
