import type { Stretch } from './Stretch.js';

/** Anything shorter turns up in too many places by chance. */
const SHORTEST = 4;
/** Anything shorter counts only as a whole word. */
const SHORTEST_IN_A_WORD = 8;
/** Long secrets are kept in pieces. That bounds the work at each place in a text, and finds one that was cut short. */
const PIECE = 32;
const PLACEHOLDER = /^(?:true|false|null|none|undefined|string|password|secret|token|\[masked\]|\s+)$/i;

/** Secrets that have been seen, to be found wherever they are repeated. A search takes linear time, however many. */
export class KnownSecrets {
  readonly #pieces = new Set<string>();
  readonly #lengthsByOpening = new Map<number, Set<number>>();

  get size(): number {
    return this.#pieces.size;
  }

  add(secret: string): void {
    if (PLACEHOLDER.test(secret)) return;
    const bare = secret.trim().replace(/^(?:Bearer|Basic|Token) +/i, '');
    const inUrl = /\p{Cs}/u.test(bare) ? bare : encodeURIComponent(bare);
    for (const form of new Set([bare, JSON.stringify(bare).slice(1, -1), inUrl])) {
      if (form.length < SHORTEST) continue;
      for (let start = 0; start < form.length - PIECE; start += PIECE) this.#keep(form.slice(start, start + PIECE));
      this.#keep(form.slice(-PIECE));
    }
  }

  find(text: string): Stretch[] {
    const found: { start: number; end: number }[] = [];
    if (this.#pieces.size === 0) return found;
    const hasCuts = text.includes('…');
    for (let start = 0; start <= text.length - SHORTEST; start++) {
      const lengths = this.#lengthsByOpening.get(openingAt(text, start));
      if (!lengths) continue;
      // Messages cut what they quote, and may do so in the middle of a secret.
      const stub = hasCuts && /^\S+(?=…)/.exec(text.slice(start, start + PIECE));
      if (stub) found.push({ start, end: start + stub[0].length });
      for (const length of lengths) {
        const end = start + length;
        if (end > text.length || !this.#pieces.has(text.slice(start, end))) continue;
        if (length < SHORTEST_IN_A_WORD && /[A-Za-z\d]/.test(text.charAt(start - 1) + text.charAt(end))) continue;
        const last = found.at(-1);
        if (last && start <= last.end) last.end = Math.max(last.end, end);
        else found.push({ start, end });
      }
    }
    return found;
  }

  #keep(piece: string): void {
    const opening = openingAt(piece, 0);
    this.#pieces.add(piece);
    this.#lengthsByOpening.set(opening, (this.#lengthsByOpening.get(opening) ?? new Set<number>()).add(piece.length));
  }
}

function openingAt(text: string, start: number): number {
  let hash = 0;
  for (let index = start; index < start + SHORTEST; index++) hash = ((hash << 7) ^ text.charCodeAt(index)) & 0x3fffffff;
  return hash;
}
