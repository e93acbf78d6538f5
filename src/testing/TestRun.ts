import type { View } from '../runs/view/view.js';

interface Target {
  /** Which step, when several are open. By default, the lowest. */
  readonly step?: number;
}

/** A run under test. Each call gives the view after it, and rejects with the error that an agent would get. */
export interface TestRun {
  /** What an agent sees now. */
  readonly view: View;
  /** The innermost active states, such as `checks.unit`. */
  readonly states: readonly string[];
  answer(result: unknown, options?: Target): Promise<View>;
  /** Sends `error` in place of a result. */
  giveUp(error: string, options?: Target): Promise<View>;
  approve(options?: Target & { readonly choice?: string; readonly note?: string }): Promise<View>;
  reject(options?: Target & { readonly note?: string }): Promise<View>;
  send(event: string, data?: unknown): Promise<View>;
  /** Lets time pass under a live server: each timer fires when it is due. */
  advance(ms: number): Promise<View>;
  /** Goes on from the stored JSON, `after` so many milliseconds with no server. It cuts off what is still running. */
  restart(options?: { readonly after?: number }): Promise<View>;
}
