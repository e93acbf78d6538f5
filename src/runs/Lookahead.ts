import type { RunState } from '../engine/RunState.js';
import type { Restored } from '../engine/step.js';

/** Holds the actor tree of the run whose result is likely to come next. See `restoreNext`. */
export class Lookahead {
  #restored: Restored | undefined;
  #expected: { readonly runId: string; readonly state: RunState } | undefined;

  /** Notes the state in which a run was left, and gives whether to restore it: not while calls go from run to run. */
  expect(runId: string, state: RunState): boolean {
    const before = this.#expected;
    this.#expected = { runId, state };
    return !state.outcome && (before === undefined || (before.runId === runId && before.state !== state));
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
