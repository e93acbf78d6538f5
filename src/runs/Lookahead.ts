import type { RunState } from '../engine/RunState.js';
import type { Restored } from '../engine/step.js';

/** Holds the actor tree of the run whose result is likely to come next. See `restoreNext`. */
export class Lookahead {
  #restored: Restored | undefined;
  #lastRunId: string | undefined;

  /** While calls go from run to run, a tree would be dropped before its result came. */
  wants(runId: string, state: RunState): boolean {
    const isSameRun = runId === (this.#lastRunId ?? runId);
    this.#lastRunId = runId;
    return isSameRun && !state.outcome && this.#restored?.state !== state;
  }

  keep(restored: Restored): void {
    this.#restored = restored;
  }

  /** A tree serves one command, and only on the very state that it was restored from. */
  take(state: RunState): Restored | undefined {
    const restored = this.#restored?.state === state ? this.#restored : undefined;
    if (restored) this.#restored = undefined;
    return restored;
  }
}
