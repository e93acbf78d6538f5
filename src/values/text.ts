import { distance } from 'fastest-levenshtein';

/** Quotes text from outside for a message, cut short so that a huge argument cannot make a huge error. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

export function quoteAll(texts: readonly string[]): string {
  return texts.map(quote).join(', ');
}

/** The message of anything that can be thrown. */
export function messageOf(thrown: unknown): string {
  try {
    if (typeof thrown !== 'object' || thrown === null) return String(thrown);
    return 'message' in thrown && typeof thrown.message === 'string' ? thrown.message : JSON.stringify(thrown);
  } catch {
    return 'an error that cannot be shown';
  }
}

/** Any JSON as text. `String` would say `[object Object]`, run a list's items together, and throw on a key `toString`. */
export function asText(value: unknown): string {
  if (value == null) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** Up to three of `names`, the most like `wanted` first. */
export function nearestNames(wanted: string, names: readonly string[]): string[] {
  const target = wanted.slice(0, 200).toLowerCase();
  const unlikeness = (name: string): number =>
    name.includes(target) || target.includes(name) ? 0.5 : distance(target, name);
  return names
    .map((name) => ({ name, score: unlikeness(name.toLowerCase()) }))
    .sort((a, b) => a.score - b.score)
    .slice(0, 3)
    .map(({ name }) => name);
}
