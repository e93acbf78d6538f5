import { allNodes } from '../../engine/pendingWork.js';
import type { RunState } from '../../engine/RunState.js';
import type { MachineContext } from '../api.js';
import { progressOfFanOut } from './fanOutItems.js';

/** The context of each machine, by its path. A fan-out's is left out: it is Stepchart's own bookkeeping. */
export function contextsIn(state: RunState | undefined): Map<string, MachineContext> {
  const contexts = new Map<string, MachineContext>();
  for (const { node, path } of state ? allNodes(state) : []) {
    if (node.kind !== 'machine' || progressOfFanOut(node)) continue;
    // The id of an invoked actor ends in its state: `0.machine.state` in code, and `src@state` in a data chart.
    const actor = path.map((id) => id.replace(/^\d+\.[^.]*\.|^(?:fanOut|program)(?: \d+)?@/, '')).join('/');
    contexts.set(JSON.stringify(path), { actor, context: node.context });
  }
  return contexts;
}
