/** Seeded choices. Each list has its plainest member first. */
export class Random {
  /** While set, choices go to that end of their lists: ten booleans would seldom all be true by chance. */
  lean: 'first' | 'last' | undefined;
  #state: number;

  constructor(seed: number) {
    this.#state = seed | 0;
  }

  /** From 0 up to 1: a counter, scrambled by multiplying and shifting. */
  fraction(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(list: readonly T[]): T {
    return list[Math.floor(this.fraction() * list.length)] as T;
  }

  /** Like `pick`, but follows `lean`. */
  choose<T>(list: readonly T[]): T {
    return this.lean ? (list.at(this.lean === 'first' ? 0 : -1) as T) : this.pick(list);
  }
}
