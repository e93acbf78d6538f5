import { createRequire, isBuiltin } from 'node:module';
import { compileFunction } from 'node:vm';
import { LRUCache } from 'lru-cache';
import type { AnyStateMachine } from 'xstate';
import * as xstate from 'xstate';
import * as stepchart from '../index.js';
import * as kit from '../kit/index.js';
import { isSandboxOn } from '../project/sandboxSwitch.js';
import type { Sandboxed } from '../sandbox/loadSandboxed.js';
import type { Json } from '../values/json.js';
import { quote } from '../values/text.js';
import type { Bundle } from './Bundle.js';
import { CHART_COMPILER, isChartBundle } from './charts/chartBundle.js';
import { compileChart } from './charts/compileChart.js';
import { liquid } from './charts/liquid.js';
import { exportedMachine } from './exportedMachine.js';
import { fileNameOf } from './locateIn.js';
import { isMarked } from './sandboxMark.js';
import { withLoadingLimit } from './withTimeLimit.js';

export interface LoadedBundle extends Bundle {
  /** Of a sandboxed program: a stand-in, which has its shape and none of its code. */
  readonly machine: AnyStateMachine;
  readonly sandbox?: Sandboxed;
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

/** Loads a bundle here if it is trusted, and else in the sandbox. Throws whatever its code does. */
export async function openBundle(bundle: Bundle, isTrusted: boolean): Promise<LoadedBundle> {
  if (isTrusted) return loadBundle(bundle, { isTrusted });
  const key = isMarked(bundle) ? bundle.hash : `sandboxed ${bundle.hash}`;
  const opened = loaded.get(key) ?? (await (await import('../sandbox/loadSandboxed.js')).loadSandboxed(bundle));
  loaded.set(key, opened);
  return opened;
}

/**
 * Runs a bundle's code and gives its machine. Throws whatever that code does. This is the only place where Node runs
 * a program: never one that was built for the sandbox, and with the sandbox on, only one that the caller vouches for.
 */
export function loadBundle({ hash, code }: Bundle, { isTrusted = !isSandboxOn() } = {}): LoadedBundle {
  if (!isTrusted || isMarked({ code }))
    throw new Error("That needs the program's code to run outside the sandbox, which it may not.");
  let bundle = loaded.get(hash);
  if (!bundle) {
    const module: { exports: unknown } = { exports: {} };
    const run = compileFunction(code, ['module', 'exports', 'require'], { filename: fileNameOf(hash) });
    // The time limit is for the program, and must not cut a library's loading short.
    if (isChartBundle(code)) liquid();
    withDeepStacks(() => withLoadingLimit(() => run(module, module.exports, requireForProgram)));
    bundle = { hash, code, machine: exportedMachine(module.exports) };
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
