/** In ems, at or above the widths in DejaVu Sans, which is wider than the other fonts that a viewer may pick. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ijlI.,:;'| ]/, 0.34],
  [/[ftr()[\]/\\!-]/, 0.42],
  [/[mwMW@%…]/, 1],
  [/[A-Z&]/, 0.79],
  [/[#+<=>^~]/, 0.84],
  [/[!-~]/, 0.64],
  [/\p{Mn}/u, 0.1],
  [/[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u, 1.1],
  [/[\u2E3A\u2E3B\uFDFD\p{sc=Cuneiform}]/u, 4],
];
const OTHER = 1.45;
const BOLD = 1.14;

export interface Font {
  readonly size: number;
  readonly bold?: boolean;
}

/** A generous estimate in pixels, since the font is only known where the picture is viewed. */
export function textWidth(text: string, { size, bold }: Font): number {
  let ems = 0;
  for (const character of text) ems += WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? OTHER;
  return Math.ceil(ems * size * (bold ? BOLD : 1));
}
