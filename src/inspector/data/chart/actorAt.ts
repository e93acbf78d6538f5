import type { ActorPath } from '../../../engine/RunState.js';
import { pinnedProgram } from '../../../runs/pinned/pinnedProgram.js';
import type { Snapshot } from '../../../runs/Run.js';
import type { Service } from '../../../runs/Service.js';
import { fieldsOf } from '../../../values/json.js';
import { type Actor, asItsProgram, childrenOf, itemOf, rootActor } from './Actor.js';

/** The actor at a path of a run's stored tree, if it is one that can be opened. */
export async function actorAt(service: Service, snapshot: Snapshot, path: ActorPath): Promise<Actor | undefined> {
  let actor = rootActor(await pinnedProgram(service, snapshot), snapshot.state.root);
  for (const id of path) {
    const child = actor.kind === 'program' ? await intoProgram(service, snapshot, actor) : childWithId(actor, id);
    if (!child) return undefined;
    actor = child;
  }
  return actor;
}

/** The machine that a `program` step runs, once that is pinned. Any other actor stays as it is. */
export async function intoProgram(service: Service, snapshot: Snapshot, actor: Actor): Promise<Actor> {
  const { node } = actor;
  if (node?.kind !== 'program' || node.bundle === undefined) return actor;
  return asItsProgram(actor, await pinnedProgram(service, snapshot, node.bundle, String(fieldsOf(node.input).name)));
}

/** Two states may invoke under the same id. The child is then that of the active one. */
function childWithId(parent: Actor, id: string): Actor | undefined {
  const active = parent.node?.kind === 'machine' ? parent.node.states : [];
  const children = childrenOf(parent).filter(({ path }) => path.at(-1) === id);
  return itemOf(parent, id) ?? children.find(({ state = '' }) => active.includes(state)) ?? children[0];
}
