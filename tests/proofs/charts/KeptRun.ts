import { expect } from 'vitest';
import { emptyState } from '../../../src/engine/RunState.js';
import { step } from '../../../src/engine/step.js';
import { entriesOf } from '../../../src/runs/journal/readJournal.js';

/** Plays a stored run's journal again, on actors that it keeps from one entry to the next. */
export class KeptRun {
  #kept = new WeakMap([[emptyState, null]]);
  #state = emptyState;
  #seq = 0;
  /** How many entries were served by the actors of the one before. */
  reused = 0;

  constructor(readonly root) {}

  /** Throws unless it comes to `stored`, by the same transitions. */
  async follow(store, row, now, stored) {
    for await (const { event, transitions = [] } of entriesOf(store, row.id, this.#seq, row.seq)) {
      const before = this.#kept.get(this.#state);
      const stepped = step({ root: this.root }, this.#state, event, now, this.#kept);
      expect(JSON.stringify(stepped.transitions)).toBe(JSON.stringify(transitions));
      this.#state = stepped.state;
      if (before && before.root === this.#kept.get(this.#state)?.root) this.reused++;
    }
    this.#seq = row.seq;
    expect(JSON.stringify(this.#state)).toBe(JSON.stringify(stored));
  }
}
