import stringWidth from 'string-width';
import { plain } from '../../values/plain.js';
import { color } from '../output.js';

export interface Column<Row> {
  readonly title: string;
  readonly text: (row: Row) => string | number;
  readonly paint?: (text: string) => string;
}

const GAP = '  ';
const NARROWEST_LAST_COLUMN = 24;
const PIPE_WIDTH = 200;

/** One line for each row. The last column takes the room that is left, and is cut to fit. */
export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string {
  const cells = rows.map((row) =>
    columns.map(({ text }) => plain(String(text(row)).slice(0, 1000).replace(/\s+/g, ' '))),
  );
  const widths = columns
    .slice(0, -1)
    .map(({ title }, index) =>
      cells.reduce((widest, row) => Math.max(widest, stringWidth(row[index] ?? '')), title.length),
    );
  const used = widths.reduce((sum, width) => sum + width + GAP.length, 0);
  const room = Math.max(
    (process.stdout.columns || Number(process.env.COLUMNS) || PIPE_WIDTH) - used,
    NARROWEST_LAST_COLUMN,
  );
  const line = (texts: readonly string[], paint: (text: string, index: number) => string): string =>
    texts
      .map((text, index) => {
        const width = widths[index];
        return width === undefined
          ? paint(cut(text, room), index)
          : paint(text, index) + ' '.repeat(width - stringWidth(text));
      })
      .join(GAP)
      .trimEnd();
  return [
    line(
      columns.map(({ title }) => title),
      (title) => color.dim(title),
    ),
    ...cells.map((row) => line(row, (text, index) => columns[index]?.paint?.(text) ?? text)),
  ].join('\n');
}

function cut(text: string, width: number): string {
  if (stringWidth(text) <= width) return text;
  const characters = [...text].slice(0, width - 1);
  while (stringWidth(characters.join('')) >= width) characters.pop();
  return `${characters.join('')}…`;
}
