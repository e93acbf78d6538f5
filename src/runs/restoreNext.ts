import { allNodes } from '../engine/pendingWork.js';
import { type Restored, restoreAhead } from '../engine/step.js';
import { withTimeLimit } from '../programs/withTimeLimit.js';
import { machinesOf } from './applyCommand.js';
import type { Snapshot } from './Run.js';
import type { Service } from './Service.js';

/** Restores a run's actor tree while the agent is busy with its instruction, so that the result need not wait for it. */
export async function restoreNext(service: Service, snapshot: Snapshot): Promise<void> {
  const { state } = snapshot;
  try {
    const machines = await machinesOf(service, snapshot);
    // A sandboxed program keeps its state in its realm.
    if (machines.hasSandboxed) return;
    const restore = (): Restored => restoreAhead(machines, state);
    // Restoring machines and steps runs none of a program's code. Actor logic of its own may have some for that.
    const runsOwnCode = allNodes(state).some(({ node }) => node.kind === 'logic');
    service.lookahead.keep(runsOwnCode ? withTimeLimit(restore) : restore());
  } catch {
    // The next command meets the same failure, and has a run to fail with it.
  }
}
