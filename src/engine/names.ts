import type { AnyStateNode } from 'xstate';
import { isMachine, statePath, statesOf } from '../steps/chart.js';
import { activeStates, type LiveActor } from './internals.js';
import type { ActorPath } from './RunState.js';

/** The active state whose `invoke` started this actor. A spawned actor has none. */
export function invokingState(actor: LiveActor): AnyStateNode | undefined {
  return actor._parent && invokerAmong(activeStates(actor._parent), actor);
}

function invokerAmong(states: readonly AnyStateNode[], actor: LiveActor): AnyStateNode | undefined {
  return states.find((state) => state.invoke.some(({ id, src }) => id === actor.id && src === actor.src));
}

/** An actor's name for people: `reviewing/item-2`. The root's is empty. */
export function labelOf(actor: LiveActor): string {
  const parent = actor._parent;
  if (!parent) return '';
  if (!isMachine(parent.logic)) return labelOf(parent);
  // A child takes its first transitions while its parent is still entering the state that invokes it.
  const state = invokingState(actor) ?? invokerAmong([...statesOf(parent.logic).values()], actor);
  return within(parent, (state && statePath(state)) || actor.id);
}

/** A name inside an actor, after the actor's own. */
export function within(actor: LiveActor, name: string): string {
  return [labelOf(actor), name].filter(Boolean).join('/');
}

/** The innermost active states of a machine, by their full names. */
export function leafLabels(actor: LiveActor): string[] {
  return activeStates(actor)
    .filter(({ type }) => type === 'atomic' || type === 'final')
    .map((state) => within(actor, statePath(state)) || state.key);
}

/** Where an actor is in the tree, or undefined when it has been removed from it. */
export function pathOf(actor: LiveActor): ActorPath | undefined {
  const parent = actor._parent;
  if (!parent) return actor.id === ROOT_ID ? [] : undefined;
  const { status, children } = parent.getSnapshot();
  const above = status === 'active' && children?.[actor.id] === actor ? pathOf(parent) : undefined;
  return above && [...above, actor.id];
}

export function actorAt(root: LiveActor, path: ActorPath): LiveActor | undefined {
  return path.reduce<LiveActor | undefined>((actor, id) => actor?.getSnapshot().children?.[id], root);
}

export const ROOT_ID = 'root';
