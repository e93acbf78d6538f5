import {
  type AnyEventObject,
  type AnyStateMachine,
  type AnyStateNode,
  type AnyTransitionDefinition,
  enqueueActions,
} from 'xstate';
import { reportingEntries } from '../../engine/reportingEntries.js';
import { statesOf, transitionsOf } from '../../steps/chart.js';

/** A state that is entered, or a transition that is taken, before any of its actions. */
export interface Passage {
  readonly state: AnyStateNode;
  readonly transition?: AnyTransitionDefinition;
  readonly event: AnyEventObject;
}

const watched = new WeakSet<AnyStateMachine>();
let passages: Passage[] | undefined;

/**
 * Gives the engine's own copy of a machine, made to report its passages. What the engine reports is not enough:
 * it leaves out states that are entered on the way, and cannot tell two guards with one target apart.
 */
export function watch(machine: AnyStateMachine): AnyStateMachine {
  const copy = reportingEntries(machine);
  if (watched.has(copy)) return copy;
  watched.add(copy);
  for (const state of statesOf(copy).values()) {
    const report = (transition?: AnyTransitionDefinition): AnyStateNode['entry'][number] =>
      enqueueActions(({ event }) => {
        passages?.push({ state, transition, event });
      });
    state.entry.unshift(report());
    for (const transition of transitionsOf(state)) transition.actions = [report(transition), ...transition.actions];
  }
  return copy;
}

/** Runs a synchronous task, and gives what watched machines passed through in it. */
export function watching<T>(task: () => T): { value: T; passages: readonly Passage[] } {
  const seen: Passage[] = [];
  passages = seen;
  try {
    return { value: task(), passages: seen };
  } finally {
    passages = undefined;
  }
}
