/** A part of a text that is to be masked. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  /** Set when it may be an ordinary word, as in `token: expired`, and so is not looked for elsewhere. */
  readonly isDoubtful?: boolean;
}

export const MASK = '[masked]';

/** Where a global pattern matches. */
export function stretchesOf(pattern: RegExp, text: string): Stretch[] {
  const found: Stretch[] = [];
  // Most texts are short and hold nothing, and matchAll copies its pattern each time.
  if (text.search(pattern) < 0) return found;
  for (const { index, 0: match } of text.matchAll(pattern))
    if (match) found.push({ start: index, end: index + match.length });
  return found;
}

/** Stretches that touch or overlap become one mask. */
export function cover(text: string, stretches: Stretch[]): string {
  let [covered, reached] = ['', -1];
  for (const { start, end } of stretches.sort((a, b) => a.start - b.start)) {
    if (start > reached) covered += text.slice(Math.max(reached, 0), start) + MASK;
    reached = Math.max(reached, end);
  }
  return covered + text.slice(Math.max(reached, 0));
}
