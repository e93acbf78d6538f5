import type { AnyActorLogic, AnyActorScope, AnyEventObject } from 'xstate';
import { isAbort } from '../steps/chart.js';
import { doneEventOf, errorEventOf } from '../steps/eventNames.js';
import { REJECT, RESOLVE, stepDefinitionOf } from '../steps/inertStep.js';
import { type StepError, stepError } from '../steps/stepError.js';
import { isRecord } from '../values/json.js';
import { quote } from '../values/text.js';
import { activeStates, type LiveActor, type LiveSnapshot } from './internals.js';

/** The id of the machine under a `program` step. */
export const PROGRAM_ID = 'program';

/** Extends the inert `program` step, so that it holds a machine as its child and ends when that machine does. */
export function holdingProgram(inert: AnyActorLogic): AnyActorLogic {
  return {
    ...inert,
    start(snapshot: LiveSnapshot): void {
      snapshot.children?.[PROGRAM_ID]?.start();
    },
    transition(snapshot: LiveSnapshot, event: AnyEventObject, scope: AnyActorScope): LiveSnapshot {
      const machine = snapshot.children?.[PROGRAM_ID];
      const next = inert.transition(snapshot, machine ? asOutcome(snapshot, machine, event) : event, scope);
      if (machine && next.status !== 'active') scope.stopChild(machine as never);
      return next;
    },
  };
}

function asOutcome(step: LiveSnapshot, machine: LiveActor, event: AnyEventObject): AnyEventObject {
  if (event.type === errorEventOf(machine)) {
    return { type: REJECT, data: programError(step, 'failed', stepError(event.error).message) };
  }
  if (event.type !== doneEventOf(machine)) return event;
  const reason = abortReason(machine);
  return reason === undefined
    ? { type: RESOLVE, data: event.output ?? {} }
    : { type: REJECT, data: programError(step, 'aborted', reason) };
}

export function programError(step: LiveSnapshot, reason: 'aborted' | 'failed', why: string): StepError {
  return { message: `Program ${quote((step.input as { name: string }).name)} ${reason}: ${why}`, reason };
}

/** Why a machine that is done counts as aborted, or undefined if it does not. */
export function abortReason(machine: LiveActor): string | undefined {
  const final = activeStates(machine).find(isAbort);
  if (!final) return undefined;
  const { output } = machine.getSnapshot();
  if (isRecord(output) && typeof output.reason === 'string' && output.reason) return output.reason;
  return final.description ?? `The program ended in state ${quote(final.key)}.`;
}

export function isProgramStep(actor: LiveActor): boolean {
  return stepDefinitionOf(actor.logic)?.kind === 'program';
}

/** The `program` steps above an actor, the nearest first. */
export function enclosingPrograms(actor: LiveActor): LiveActor[] {
  const parent = actor._parent;
  return parent ? [...(isProgramStep(parent) ? [parent] : []), ...enclosingPrograms(parent)] : [];
}
