import { type Excerpt, maskedEntries } from './Excerpt.js';
import type { HistoryFormat } from './historyFormats.js';

/** The text of a file in that format, piece by piece, so that no journal has to fit in memory. */
export async function* exportHistory(format: HistoryFormat, excerpt: Excerpt): AsyncGenerator<string> {
  if (format === 'csv') yield* (await import('./csvOf.js')).csvOf(excerpt);
  else if (format === 'html') yield* (await import('./report/reportOf.js')).reportOf(excerpt);
  else if (format === 'jsonl') for await (const entry of maskedEntries(excerpt)) yield `${JSON.stringify(entry)}\n`;
  else {
    let count = 0;
    for await (const entry of maskedEntries(excerpt)) yield (count++ === 0 ? '[' : ',') + JSON.stringify(entry);
    yield count === 0 ? '[]\n' : ']\n';
  }
}
