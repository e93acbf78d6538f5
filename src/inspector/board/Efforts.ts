import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import { StepFold } from '../../telemetry/StepFold.js';
import { addUsage, totalOf } from '../../telemetry/stats/addUsage.js';
import { addTo } from '../data/addTo.js';
import type { Effort } from './BoardPage.js';

interface Share extends Effort {
  readonly seq: number;
}

/** The time and spend of a run's steps, by their state and by each state and actor around that. */
export class Efforts {
  readonly #fold = new StepFold();
  readonly #shares = new Map<string, Share[]>();

  add(entry: HistoryEntry): void {
    const { seq, usage } = entry;
    const { subject, closed } = this.#fold.add(entry);
    if (subject && usage) this.#note(subject.state, { seq, ms: 0, usage: totalOf(usage) });
    // Waiting for a person is not work.
    for (const { kind, state, duration_ms = 0 } of closed)
      if (kind !== 'approval') this.#note(state, { seq, ms: Math.max(duration_ms, 0) });
  }

  /** Up to an entry. A step that several of the states hold counts once. */
  of(states: readonly string[], seq: number): Effort | undefined {
    const shares = [...new Set(states.flatMap((state) => this.#shares.get(state) ?? []))];
    return shares
      .filter((share) => share.seq <= seq)
      .reduce<Effort | undefined>(
        (sum, { ms, usage }) => ({ ms: ms + (sum?.ms ?? 0), usage: addUsage(sum?.usage, usage) }),
        undefined,
      );
  }

  #note(state: string, share: Share): void {
    // A name ends at each slash, and at each dot after the last slash. An earlier dot may be part of an actor's id.
    for (const { index } of state.matchAll(/\/|\.(?=[^/]*$)|$/g)) addTo(this.#shares, state.slice(0, index), share);
  }
}
