import type { AnyStateMachine } from 'xstate';
import { hasListeners, isRunning, type LiveActor } from './internals.js';
import { childNodesOf } from './pendingWork.js';
import type { ActorNode, RunState } from './RunState.js';
import { loadState, type Paired } from './restore.js';
import type { Session } from './Session.js';

/** A run's live actors, and the session that holds them. */
export interface Actors {
  readonly session: Session;
  readonly root: LiveActor;
}

/**
 * The actors that commands have left, by the state that they left. They go when nothing holds that state any more.
 * A run's first command here leaves only null: a server that many runs pass through would fill with actors never used.
 */
export type KeptActors = WeakMap<RunState, (Actors & { readonly machine: AnyStateMachine }) | null>;

/**
 * Takes the actors that were kept for a state, and makes them what `restore` would build, at a fraction of its cost.
 * It gives none if they hold anything that the state does not, since a run must go the same way after a restart.
 */
export function reuse(kept: KeptActors, machine: AnyStateMachine, state: RunState): Actors | undefined {
  const actors = kept.get(state);
  // Whatever comes of this command, they will no longer be in that state.
  kept.delete(state);
  if (actors?.machine !== machine || !state.root) return undefined;

  const { session, root } = actors;
  const pairs: Paired[] = [];
  function pair(actor: LiveActor | undefined, node: ActorNode): boolean {
    if (!actor || !isLikeRestored(actor, node)) return false;
    pairs.push([actor, node]);
    return childNodesOf(node).every(([id, child]) => pair(actor.getSnapshot().children?.[id], child));
  }
  if (!pair(root, state.root)) return undefined;
  // A systemId still finds an actor that has left the tree unstopped, and `getAll` goes by age where `restore` goes by place.
  const systemIds = pairs.flatMap(([, { systemId }]) => systemId ?? []);
  if (JSON.stringify(Object.keys(root.system.getAll())) !== JSON.stringify(systemIds)) return undefined;

  session.reset(state);
  for (const [actor] of pairs) if (actor !== root) actor.sessionId = root.system._bookId();
  loadState(session, root, pairs, state);
  return actors;
}

function isLikeRestored(actor: LiveActor, node: ActorNode): boolean {
  // Logic of a program's own may have code for restoring, and may keep anything outside its snapshot.
  if (node.kind === 'logic' || !isRunning(actor)) return false;
  // A snapshot is frozen if the program has put it into stored data.
  return !hasListeners(actor) && !Object.isFrozen(actor.getSnapshot());
}
