import type { Row } from './Row.js';

/** Markdown. For a terminal its columns are padded; in a file that would change every line at each recording. */
export function table(lines: readonly (readonly string[])[], isPadded: boolean): string {
  const widths = (lines[0] ?? []).map((_, column) =>
    isPadded ? Math.max(1, ...lines.map((line) => line[column]?.length ?? 0)) : 1,
  );
  const padded = (cell: string, column: number): string => cell.padEnd(isPadded ? (widths[column] ?? 0) : 0);
  const [head, ...body] = lines.map((line) => `| ${line.map(padded).join(' | ')} |`);
  return [head, `|${widths.map((width) => '-'.repeat(width + 2)).join('|')}|`, ...body].join('\n');
}

export function linesOf(rows: readonly Row[]): string[][] {
  const [head, ...body] = [
    ['Measure', 'Stepchart', 'Against', 'Target', ''],
    ...rows.map(({ measure, figure, against, target, verdict }) => [measure, figure, against, target, verdict]),
  ];
  const isUsed = (_: string, column: number): boolean => body.some((line) => line[column]);
  return [head, ...body].map((line) => line.filter(isUsed));
}
