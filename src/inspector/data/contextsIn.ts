import { allNodes } from '../../engine/pendingWork.js';
import type { ActorPath, RunState } from '../../engine/RunState.js';
import type { Json } from '../../values/json.js';
import { progressOfFanOut } from './chart/fanOutItems.js';

export interface PlacedContext {
  readonly path: ActorPath;
  readonly context: Json;
}

/** The context of each machine, the outermost first. A fan-out's is left out: it is Stepchart's own bookkeeping. */
export function contextsIn(state: RunState | undefined): PlacedContext[] {
  return (state ? allNodes(state) : []).flatMap(({ node, path }) =>
    node.kind === 'machine' && !progressOfFanOut(node) ? { path, context: node.context } : [],
  );
}

/** A heading for a machine's context. It needs no program, and so may differ from the journal's label for that actor. */
export function headingOf(path: ActorPath): string {
  // The id of an invoked actor ends in its state: `0.machine.state` in code, and `src@state` in a data chart.
  return path.map((id) => id.replace(/^\d+\.[^.]*\.|^(?:fanOut|program)(?: \d+)?@/, '')).join('/');
}
