import { createScanner } from 'jsonc-parser';

const PLAIN_TOKEN = /^(?:[:,]$|true$|false$|null$|["\d-])/;

/** The outermost stretches of a text that look like a JSON object or array. It reads the text once. */
export function jsonSpans(text: string): string[] {
  const scanner = createScanner(text, true);
  const opening = /[{[]/g;
  const spans: { start: number; end: number }[] = [];
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    scanner.setPosition(found.index);
    const open: number[] = [];
    // What closed inside a bracket that is never closed stands alone, unless it is a member of cut-off JSON.
    let firstMemberAt = Number.POSITIVE_INFINITY;
    let last = '';
    do {
      scanner.scan();
      const [start, end] = [scanner.getTokenOffset(), scanner.getPosition()];
      const token = text.slice(start, end);
      if (token === '{' || token === '[') {
        // JSON never has two opening braces in a row.
        if (token === '{' && last === '{') open.length = 0;
        if (last === ':') firstMemberAt = Math.min(firstMemberAt, start);
        open.push(start);
      } else if (token === '}' || token === ']') {
        const from = open.pop() ?? start;
        while ((spans.at(-1)?.start ?? -1) > from) spans.pop();
        if (from < firstMemberAt) spans.push({ start: from, end });
      } else if (!PLAIN_TOKEN.test(token)) break;
      last = token;
    } while (open.length > 0);
    opening.lastIndex = scanner.getPosition();
  }
  return spans.map(({ start, end }) => text.slice(start, end));
}
