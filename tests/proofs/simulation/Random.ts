import { createHash } from 'node:crypto';

/** Random choices that depend on nothing but the seed. */
export class Random {
  #state;

  constructor(seed) {
    // Hashed, so that neighbouring seeds do not begin alike. Zero is the one state that xorshift never leaves.
    this.#state = createHash('sha256').update(`${seed}`).digest().readInt32BE() || 1;
  }

  #fraction() {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  chance(probability) {
    return this.#fraction() < probability;
  }

  /** A whole number, with both ends included. */
  between(least, most) {
    return least + Math.floor(this.#fraction() * (most - least + 1));
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }
}
