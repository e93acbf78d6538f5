import { createRequire, isBuiltin, SourceMap } from 'node:module';
import { compileFunction } from 'node:vm';
import { LRUCache } from 'lru-cache';
import type { AnyStateMachine } from 'xstate';
import * as xstate from 'xstate';
import * as stepchart from '../index.js';
import * as kit from '../kit/index.js';
import { isMachine } from '../steps/chart.js';
import { isRecord, type Json } from '../values/json.js';
import { quote } from '../values/text.js';
import type { Bundle } from './Bundle.js';
import { CHART_COMPILER, isChartBundle } from './charts/chartBundle.js';
import { compileChart } from './charts/compileChart.js';
import { liquid } from './charts/liquid.js';
import { withLoadingLimit } from './withTimeLimit.js';

export interface LoadedBundle extends Bundle {
  readonly machine: AnyStateMachine;
}

export interface SourcePlace {
  /** Relative to the folder of the program's file. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const ownRequire = createRequire(import.meta.url);
const loaded = new LRUCache<string, LoadedBundle>({ max: 100 });

/** Programs get this package's own copies, so they need nothing installed beside them. */
function requireForProgram(name: string): unknown {
  if (name === 'xstate') return xstate;
  if (name === 'stepchart') return stepchart;
  if (name === 'stepchart/kit') return kit;
  if (name === CHART_COMPILER) return (chart: Json) => compileChart(chart).machine;
  if (isBuiltin(name) || name.startsWith('xstate/')) return ownRequire(name);
  throw new Error(`There is no module ${quote(name)} in this version of Stepchart.`);
}

export function loadedBundle(hash: string): LoadedBundle | undefined {
  return loaded.get(hash);
}

/** Runs a bundle's code and gives its machine. Throws whatever that code does. */
export function loadBundle({ hash, code }: Bundle): LoadedBundle {
  let bundle = loaded.get(hash);
  if (!bundle) {
    const module: { exports: unknown } = { exports: {} };
    const run = compileFunction(code, ['module', 'exports', 'require'], { filename: fileNameOf(hash) });
    // The time limit is for the program, and must not cut a library's loading short.
    if (isChartBundle(code)) liquid();
    withDeepStacks(() => withLoadingLimit(() => run(module, module.exports, requireForProgram)));
    const machine = [module.exports, isRecord(module.exports) && module.exports.default].find(isMachine);
    if (!machine) {
      throw new Error(
        'The default export is not an XState machine. Write `export default setup({…}).createMachine({…})`, ' +
          "or begin a helper file's name with an underscore.",
      );
    }
    bundle = { hash, code, machine };
    loaded.set(hash, bundle);
  }
  return bundle;
}

/** XState finds a mistake in a chart many calls below the program's own line. */
function withDeepStacks(task: () => void): void {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 200;
  try {
    task();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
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
      const file = decodeURIComponent(entry.originalSource);
      return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
    }
  }
  return undefined;
}

function fileNameOf(hash: string): string {
  return `program-${hash.slice(0, 16)}`;
}
