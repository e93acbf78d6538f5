import { nearestNames, quote, quoteAll } from '../../values/text.js';
import { Names } from '../procedure/Names.js';
import type { Fields } from './Fields.js';

/** The steps of a graph, by the ids that its transitions use. */
export class StepIds {
  readonly names = new Names();
  /** Each step's entry, by the name of its state. */
  readonly entries = new Map<string, Fields>();
  readonly #states = new Map<string, string>();

  constructor(entries: readonly Fields[]) {
    for (const entry of entries) {
      const id = entry.get('id', 'name').requiredText();
      if (this.#states.has(id)) throw entry.refusal(`has the id ${quote(id)}, as an earlier one does. Rename one.`);
      const state = this.names.state(id);
      this.#states.set(id, state);
      this.entries.set(state, entry);
    }
  }

  find(id: string): string | undefined {
    return this.#states.get(id) ?? [...this.#states].find(([other]) => other.toLowerCase() === id.toLowerCase())?.[1];
  }

  /** The state that a value names, which must exist. */
  stateAt(reference: Fields): string {
    const id = reference.requiredText();
    const state = this.find(id);
    if (state) return state;
    const nearest = quoteAll(nearestNames(id, [...this.#states.keys()]));
    throw reference.refusal(`is ${quote(id)}, which is no step. Did you mean ${nearest}?`);
  }
}
