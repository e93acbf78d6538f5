/** The parts that are there, a blank line apart. */
export function paragraphs(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** A name in lowercase letters, digits and hyphens. Empty if it has none of them. */
export function slugOf(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return (plain.match(/[a-z\d]+/g) ?? []).join('-');
}

/** A list under its heading. Empty if there are no items. */
export function bullets(heading: string, items: readonly string[]): string {
  return items.length === 0 ? '' : [heading, ...items.map((item) => `- ${item.replaceAll('\n', '\n  ')}`)].join('\n');
}

export function blockQuote(text: string): string {
  return text.replace(/^/gm, '> ');
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function firstLine(text: string): string {
  return text.split('\n', 1).join('');
}

/** One visible line, so that no text can pose as another part of an approval. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ').trim();
}

/** Text of at most `limit` characters. The middle goes, since reports and test output both end in what matters. */
export function clip(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const mark = ' […] ';
  const half = Math.max(Math.floor((limit - mark.length) / 2), 1);
  // Neither cut may leave half of a surrogate pair.
  return text.slice(0, half).replace(/[\ud800-\udbff]$/, '') + mark + text.slice(-half).replace(/^[\udc00-\udfff]/, '');
}
