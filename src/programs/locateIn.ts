import { SourceMap } from 'node:module';
import type { Bundle } from './Bundle.js';
import { isChartBundle } from './charts/chartBundle.js';
import { withoutNamespace } from './sandboxMark.js';

export interface SourcePlace {
  /** Relative to the folder of the program's file. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** The place in a program's source where an error was thrown. */
export function locateIn({ hash, code }: Bundle, error: unknown): SourcePlace | undefined {
  const stack = error instanceof Error ? String(error.stack) : '';
  const frames = [...stack.matchAll(new RegExp(`${fileNameOf(hash)}:(\\d+):(\\d+)`, 'g'))];
  const encodedMap = code.slice(code.lastIndexOf('base64,') + 'base64,'.length);
  // A chart's bundle has no source map: its errors name their state.
  if (frames.length === 0 || isChartBundle(code)) return undefined;
  const map = new SourceMap(JSON.parse(Buffer.from(encodedMap, 'base64').toString()));
  for (const [, line, column] of frames) {
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if ('originalSource' in entry && entry.originalSource) {
      const file = withoutNamespace(decodeURIComponent(entry.originalSource));
      return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
    }
  }
  return undefined;
}

/** That place as `file:line`. */
export function placeIn(bundle: Bundle, error: unknown): string | undefined {
  const place = locateIn(bundle, error);
  return place && `${place.file}:${place.line}`;
}

export function fileNameOf(hash: string): string {
  return `program-${hash.slice(0, 16)}`;
}
