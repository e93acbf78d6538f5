import type { AnyStateMachine } from 'xstate';
import { actorLogicOf, isAbort, isMachine } from '../../steps/chart.js';
import { actionsOf, resolveAction } from '../../steps/implementations.js';
import { stepDefinitionOf } from '../../steps/inertStep.js';
import { allStates, type Invocation } from '../tree.js';

/** How an invoked actor can end. */
export interface Traits {
  readonly isMachine: boolean;
  /** It can end in a state tagged `abort`, which goes to `onDone` and is no success. */
  readonly canAbort: boolean;
  /** It is spawned again under the same id, as a drawing's questions are, and so can end many times in one visit. */
  readonly reopens: boolean;
  /** A drawing's question that has no part in its state's success. */
  readonly isAside: boolean;
  /** A drawing's unknown actor, to which the agent may answer with one of the state's events instead. */
  readonly offersEvents: boolean;
}

/** The traits of each invoke of a machine. */
export function traitsOf(machine: AnyStateMachine): (invoke: Invocation) => Traits {
  const spawned = new Set(
    allStates(machine)
      .flatMap(actionsOf)
      .map((action) => resolveAction(machine, action)?.id),
  );
  return ({ src, id }) => {
    const logic = actorLogicOf(machine, String(src));
    const counts = logic && stepDefinitionOf(logic)?.counts;
    const states = isMachine(logic) ? allStates(logic) : [];
    return {
      isMachine: isMachine(logic),
      canAbort: states.some(isAbort),
      reopens: spawned.has(id),
      isAside: counts === 'never',
      offersEvents: typeof counts === 'function',
    };
  };
}
