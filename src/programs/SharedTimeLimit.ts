import { limits } from '../values/limits.js';
import { TimeLimitPassed, withTimeLimit } from './withTimeLimit.js';

/** Few enough that the store writes what one group has made while the next is worked out. */
const MOST_TASKS = 16;
/** A task begins under a limit only this soon after it was set, and the limit is this much longer. */
const SLACK_MS = 20;

interface Waiting {
  /** Never throws. */
  run(): void;
  reject(error: unknown): void;
}

/**
 * `withTimeLimit` for a busy process, where setting the limit would take a fifth of each step. The first task in a turn of
 * the event loop runs at once. The others wait for the end of that turn and share a limit, under which each still gets its full time.
 */
export class SharedTimeLimit {
  /** Absent until a task has run in this turn. */
  #waiting: Waiting[] | undefined;

  run<T>(task: () => T): T | Promise<T> {
    const waiting = this.#waiting;
    if (!waiting) {
      this.#waiting = [];
      setImmediate(this.#endTurn);
      return withTimeLimit(task);
    }
    return new Promise((resolve, reject) => {
      const run = (): void => {
        try {
          resolve(task());
        } catch (error) {
          reject(error);
        }
      };
      if (waiting.push({ run, reject }) >= MOST_TASKS) runAll(waiting);
    });
  }

  readonly #endTurn = (): void => {
    runAll(this.#waiting ?? []);
    this.#waiting = undefined;
  };
}

/** Leaves the list empty. */
function runAll(waiting: Waiting[]): void {
  while (waiting.length > 0) {
    let running: Waiting | undefined;
    const began = performance.now();
    try {
      withTimeLimit(() => {
        do {
          // It leaves the list only afterwards, so that wherever the limit strikes, it is not lost.
          running = waiting[0];
          running?.run();
          waiting.shift();
        } while (waiting.length > 0 && performance.now() - began < SLACK_MS);
      }, limits.transitionMs + SLACK_MS);
    } catch (error) {
      if (!(error instanceof TimeLimitPassed)) throw error;
      if (running === waiting[0]) waiting.shift()?.reject(error);
    }
  }
}
