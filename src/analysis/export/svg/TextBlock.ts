import type { DiagramState, Note } from '../diagram/Diagram.js';
import { type Font, textWidth } from './textWidth.js';
import { wrapText } from './wrapText.js';

/** Lines of text that stand together, with the room that they need. */
export interface TextBlock {
  readonly width: number;
  readonly height: number;
  readonly lines: readonly Line[];
}

export interface Line {
  readonly text: string;
  readonly style: keyof typeof fonts;
  /** The kind of note that this line is part of. Its first line has the icon. */
  readonly note?: Note['kind'];
  readonly hasIcon?: boolean;
}

export const fonts = {
  title: { size: 17, bold: true },
  name: { size: 14, bold: true },
  note: { size: 12 },
  description: { size: 11 },
  label: { size: 12 },
} as const satisfies Record<string, Font>;

export const ICON_ROOM = 19;
const STATE_WIDTH = 220;
const TITLE_WIDTH = 440;
const LABEL_WIDTH = 190;

export function lineHeight({ style }: Line): number {
  return fonts[style].size + 6;
}

export function stateBlock({ path, name, notes, description }: DiagramState): TextBlock {
  const width = path === '' ? TITLE_WIDTH : STATE_WIDTH;
  return blockOf([
    ...linesOf(name, path === '' ? 'title' : 'name', width, 3),
    ...notes.flatMap(({ kind, text }) =>
      linesOf(text, 'note', width, 2).map((line, index) => ({ ...line, note: kind, hasIcon: index === 0 })),
    ),
    ...linesOf(description, 'description', width, 3),
  ]);
}

export function labelBlock(text: string): TextBlock {
  return blockOf(linesOf(text, 'label', LABEL_WIDTH, 3));
}

function linesOf(whole: string, style: Line['style'], width: number, most: number): Line[] {
  return wrapText(whole, fonts[style], width, most).map((text) => ({ text, style }));
}

function blockOf(lines: readonly Line[]): TextBlock {
  const widths = lines.map(({ text, style, note }) => textWidth(text, fonts[style]) + (note ? ICON_ROOM : 0));
  return { lines, width: Math.max(0, ...widths), height: lines.reduce((sum, line) => sum + lineHeight(line), 0) };
}
