import { LRUCache } from 'lru-cache';
import { withTimeLimit } from '../../programs/withTimeLimit.js';
import type { Settings } from '../../steps/Host.js';
import { compilePattern } from '../../values/compilePattern.js';
import { quote } from '../../values/text.js';
import { type Stretch, stretchesOf } from './Stretch.js';

/** So that many maskers do not each wait for the same pattern. */
const tooSlow = new LRUCache<string, true>({ max: 100, ttl: 60_000 });

/** The `secretPatterns` of some settings. */
export class UserPatterns {
  readonly #patterns: readonly RegExp[];
  /** Set once the patterns cannot be applied. */
  problem: string | undefined;

  constructor(settings: readonly Settings[], problem?: string) {
    this.#patterns = [...new Set(settings.flatMap(({ secretPatterns }) => secretPatterns))].flatMap(usable);
    this.problem = problem;
  }

  /** Where they match in each text. With a problem nothing can be ruled out, so all of each text matches. */
  search(texts: Iterable<string>): (text: string) => Stretch[] {
    const found = new Map<string, Stretch[]>();
    for (const pattern of this.#patterns) {
      if (this.problem || this.#collect(pattern, texts, found)) continue;
      this.problem = `The pattern ${quote(pattern.source)} in secretPatterns takes too long. Rid it of nested repeats such as (a+)+.`;
    }
    return (text) => (this.problem && text ? [{ start: 0, end: text.length }] : (found.get(text) ?? []));
  }

  #collect(pattern: RegExp, texts: Iterable<string>, found: Map<string, Stretch[]>): boolean {
    if (tooSlow.has(pattern.source)) return false;
    try {
      withTimeLimit(() => {
        for (const text of texts) found.set(text, stretchesOf(pattern, text).concat(found.get(text) ?? []));
      });
      return true;
    } catch {
      tooSlow.set(pattern.source, true);
      return false;
    }
  }
}

/** Today's settings have been checked. An old run may have pinned anything under this key. */
function usable(pattern: unknown): RegExp[] {
  try {
    return typeof pattern === 'string' ? [compilePattern(pattern)] : [];
  } catch {
    return [];
  }
}
