import { createContext, Script } from 'node:vm';
import { limits } from '../values/limits.js';

export class TimeLimitPassed extends Error {
  constructor() {
    super(`The program's code ran for more than ${limits.transitionMs / 1000} seconds without a pause.`);
  }
}

const holder: { task?: () => unknown } = createContext({});
const callTask = new Script('task()');

function refuseExit(): never {
  throw new Error('A program may not call process.exit(). End in a final state, or throw.');
}

/** Runs a program's synchronous code, so that neither an endless loop nor `process.exit` takes the process with it. */
export function withTimeLimit<T>(task: () => T): T {
  const { exit } = process;
  holder.task = task;
  process.exit = refuseExit;
  try {
    return callTask.runInContext(holder, { timeout: limits.transitionMs, displayErrors: false });
  } catch (error) {
    const isTimeout = (error as { code?: string } | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    throw isTimeout ? new TimeLimitPassed() : error;
  } finally {
    holder.task = undefined;
    process.exit = exit;
  }
}
