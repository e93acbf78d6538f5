import type { AnyMachineSnapshot, AnyStateNode } from 'xstate';
import type { Choice } from './Selector.js';

/** One step of an active state, by its place among that state's invokes. */
export interface EndedStep {
  readonly state: AnyStateNode;
  readonly index: number;
  readonly hasSucceeded: boolean;
}

/** All that decides what a machine can do next, once its context is left out. */
export interface Configuration {
  readonly snapshot: AnyMachineSnapshot;
  /** Raised events that are still to be handled. */
  readonly queue: readonly string[];
  readonly ended: readonly EndedStep[];
  /** Outcomes of child machines that may be on their way, behind other sent events. */
  readonly mail: readonly string[];
  /** Set while a sent event is handled, when more may wait behind it. */
  readonly isTakingMail?: boolean;
  /** Completions that hidden regions may have queued. */
  readonly joins: readonly string[];
  /** XState does not try `always` again after one that changed nothing. */
  readonly isAtRest?: boolean;
}

/** One microstep. */
export interface Move {
  /** Empty for `always` and for the start. */
  readonly event: string;
  readonly taken: Choice;
  /** The state whose steps have now all succeeded, which the engine notes before it takes a transition. */
  readonly succeeded?: AnyStateNode;
  readonly entered: readonly AnyStateNode[];
  /** Set when a hidden region is assumed to do something other than finish. */
  readonly isAssumed?: boolean;
  readonly to: Configuration;
}

export function keyOf({ snapshot, queue, ended, mail, joins, isAtRest, isTakingMail }: Configuration): string {
  const numbers = (states: readonly AnyStateNode[] = []): number[] => states.map(({ order }) => order).sort();
  return JSON.stringify([
    snapshot.status === 'active' ? numbers(snapshot._nodes) : 'ended',
    Object.keys(snapshot.historyValue)
      .sort()
      .map((id) => [id, numbers(snapshot.historyValue[id])]),
    queue,
    ended.map(({ state, index, hasSucceeded }) => `${state.order} ${index} ${hasSucceeded}`).sort(),
    mail.toSorted(),
    joins.toSorted(),
    isAtRest === true,
    isTakingMail === true,
  ]);
}
