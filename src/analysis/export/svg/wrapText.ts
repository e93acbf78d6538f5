import { type Font, textWidth } from './textWidth.js';

// More than any label has room for, so that a huge text costs nothing.
const MOST_CHARACTERS = 1000;
const graphemes = new Intl.Segmenter('en');

/** Breaks text into at most `maxLines` lines, at spaces where it can. What does not fit is cut, with an ellipsis. */
export function wrapText(text: string, font: Font, maxWidth: number, maxLines: number): string[] {
  const flat = text.replace(/\s+/g, ' ').trim().slice(0, MOST_CHARACTERS);
  const lines: string[] = [];
  let line = '';
  for (const { segment } of graphemes.segment(flat)) {
    if (line && segment !== ' ' && textWidth(line + segment, font) > maxWidth) {
      if (lines.length === maxLines - 1) return [...lines, `${line.trimEnd()}…`];
      const head = /^.+ /.exec(line)?.[0] ?? /^.+[._/-]/.exec(line)?.[0] ?? line;
      lines.push(head.trimEnd());
      line = line.slice(head.length);
    }
    line += segment;
  }
  return line ? [...lines, line] : lines;
}
