import type { ActorLogic, AnyActorLogic, AnyEventObject, Snapshot } from 'xstate';

export type StepKind = 'instruction' | 'approval' | 'command' | 'effect' | 'program';

/** Actor logic for a machine's `actors`: it takes `TInput`, and gives `TOutput` to `onDone`. */
export type Step<TOutput, TInput> = ActorLogic<Snapshot<TOutput>, AnyEventObject, TInput>;

export interface StepDefinition {
  readonly kind: StepKind;
  /** Plain data, stored with the run, so that a step can be shown without loading its program. */
  readonly options: object;
  readonly run?: (input: never, host: never) => unknown;
  /** Options that a data chart computes, and so gives with the input. */
  readonly optionsInInput?: readonly string[];
  /** The check that a data chart's command names. */
  readonly check?: string;
  /** For what a drawn chart asks: which results count as the success of the state's step. By default, all do. */
  readonly counts?: 'never' | ((output: unknown) => boolean);
}

// The events that end a `fromPromise` actor, so that the engine ends steps and promises in one way.
export const RESOLVE = 'xstate.promise.resolve';
export const REJECT = 'xstate.promise.reject';

/** A step does nothing by itself. It holds its input until the engine brings the outcome. */
export function inertStep<TOutput, TInput>(definition: StepDefinition): Step<TOutput, TInput> {
  const logic: Step<TOutput, TInput> = {
    getInitialSnapshot: (_scope, input) => ({ status: 'active', output: undefined, error: undefined, input }),
    transition: (snapshot, event) => {
      if (snapshot.status !== 'active') return snapshot;
      if (event.type === RESOLVE) return { status: 'done', output: event.data, error: undefined };
      if (event.type === REJECT) return { status: 'error', output: undefined, error: event.data };
      if (event.type === 'xstate.stop') return { status: 'stopped', output: undefined, error: undefined };
      return snapshot;
    },
    getPersistedSnapshot: (snapshot) => snapshot,
  };
  return Object.assign(logic, { step: definition });
}

export function stepDefinitionOf(logic: AnyActorLogic): StepDefinition | undefined {
  return (logic as { step?: StepDefinition }).step;
}
