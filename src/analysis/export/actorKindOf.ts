import type { AnyActorLogic } from 'xstate';
import { kindOfLogic } from '../../engine/internals.js';
import { actorLogicOf, isFanOut, isMachine } from '../../steps/chart.js';
import { type StepKind, stepDefinitionOf } from '../../steps/inertStep.js';

/** `actor` is one that is neither a step nor a machine. */
export type ActorKind = StepKind | 'fanOut' | 'machine' | 'actor';

export function actorKindOf(logic: AnyActorLogic | undefined): ActorKind {
  if (!logic) return 'actor';
  if (isMachine(logic)) return itemLogicOf(logic) ? 'fanOut' : 'machine';
  return stepDefinitionOf(logic)?.kind ?? (kindOfLogic(logic) === 'promise' ? 'effect' : 'actor');
}

/** What a fan-out runs for each item. A fan-out is a machine inside, but not one that its author drew. */
export function itemLogicOf(logic: AnyActorLogic): AnyActorLogic | undefined {
  return isMachine(logic) && isFanOut(logic) ? actorLogicOf(logic, 'each') : undefined;
}
