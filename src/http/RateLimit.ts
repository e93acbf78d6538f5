import { LRUCache } from 'lru-cache';

const MINUTE_MS = 60_000;

/** Gives each key an allowance that fills again steadily, and holds a minute's worth at most. */
export class RateLimit {
  readonly #allowances = new LRUCache<string, { left: number; at: number }>({ max: 10_000 });

  constructor(readonly perMinute: number) {}

  /** Gives 0 if there was something left to take, else the seconds until there is. `count` may overdraw it. */
  take(key: string, count = 1, now = performance.now()): number {
    const { perMinute } = this;
    const last = this.#allowances.get(key) ?? { left: perMinute, at: now };
    const left = Math.min(perMinute, last.left + ((now - last.at) * perMinute) / MINUTE_MS);
    if (left < 1) return Math.ceil(((1 - left) * 60) / perMinute);
    this.#allowances.set(key, { left: left - count, at: now });
    return 0;
  }
}
