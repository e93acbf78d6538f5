import { Session } from 'node:inspector';
import { availableParallelism, loadavg } from 'node:os';
import { runInThisContext } from 'node:vm';
import { limits } from '../values/limits.js';

export class TimeLimitPassed extends Error {
  constructor() {
    super(`The program's code ran for more than ${limits.transitionMs / 1000} seconds without a pause.`);
  }
}

const MOST_STRETCH = 5;
const ENTRY = '__stepchartRunTask';
// The inspector evaluates in the main context, and a test runner may have loaded this module in another.
const holder: { [ENTRY]?: () => void } = runInThisContext('globalThis');
let session: Session | undefined;

function refuseExit(): never {
  throw new Error('A program may not call process.exit(). End in a final state, or throw.');
}

/**
 * Runs a program's synchronous code, so that neither an endless loop nor `process.exit` takes the process with it.
 * The limit is V8's own, reached through an in-process inspector session, which opens no port and answers at once.
 * The `timeout` of node:vm does the same, but starts and joins a thread on each call: a quarter of a step's time.
 */
export function withTimeLimit<T>(task: () => T, timeout: number = limits.transitionMs): T {
  if (!session) {
    session = new Session();
    session.connect();
  }
  let ending: { value: T } | { error: unknown } | undefined;
  const { exit } = process;
  process.exit = refuseExit;
  holder[ENTRY] = () => {
    try {
      ending = { value: task() };
    } catch (error) {
      ending = { error };
    }
  };
  session.post('Runtime.evaluate', { expression: `${ENTRY}()`, timeout, silent: true });
  holder[ENTRY] = undefined;
  process.exit = exit;

  if (!ending) throw new TimeLimitPassed();
  if ('error' in ending) throw ending.error;
  return ending.value;
}

/** The limit is on the clock's time, and on a busy machine a sound program must not be reported as broken for that. */
export function withLoadingLimit<T>(task: () => T): T {
  return withTimeLimit(task, stretchedLimit());
}

export function stretchedLimit(): number {
  const waitingPerCore = (loadavg()[0] ?? 0) / availableParallelism();
  return limits.transitionMs * Math.min(Math.max(waitingPerCore - 1, 1), MOST_STRETCH);
}
