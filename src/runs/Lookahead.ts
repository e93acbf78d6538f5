import type { RunState } from '../engine/RunState.js';
import { type Restored, restoreAhead } from '../engine/step.js';
import { withTimeLimit } from '../programs/withTimeLimit.js';
import { machinesOf } from './applyCommand.js';
import type { Run } from './Run.js';
import type { Service } from './Service.js';

/** Restores a run's actor tree while the agent is busy with its instruction, so that the result need not wait for it. */
export class Lookahead {
  #restored: Restored | undefined;

  async prepare(service: Service, { snapshot }: Run): Promise<void> {
    const { state } = snapshot;
    if (state.outcome || this.#restored?.state === state) return;
    try {
      const machines = await machinesOf(service, snapshot);
      // A sandboxed program keeps its state in its realm.
      if (!machines.hasSandboxed) this.#restored = withTimeLimit(() => restoreAhead(machines, state));
    } catch {
      // The next command meets the same failure, and has a run to fail with it.
    }
  }

  /** A tree serves one command, and only on the very state that it was restored from. */
  take(state: RunState): Restored | undefined {
    const restored = this.#restored?.state === state ? this.#restored : undefined;
    if (restored) this.#restored = undefined;
    return restored;
  }
}
