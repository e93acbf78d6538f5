import { type AnyStateMachine, enqueueActions } from 'xstate';
import { actorLogicOf, statesOf } from '../steps/chart.js';
import { type Requirement, requirementsOf } from '../steps/requirements.js';
import { deepFreeze } from '../values/json.js';
import { type LiveActor, live } from './internals.js';

/** A state that is being entered, before any of its actions. */
export interface Entrance {
  readonly path: string;
  readonly requirements: readonly Requirement[];
  /** A `src` that it invokes and its machine does not have. */
  readonly unknownSource?: string;
}

const copies = new WeakMap<AnyStateMachine, AnyStateMachine>();

/** An actor system that the engine has taken over. */
export interface Listening {
  onEntrance?(actor: LiveActor, entrance: Entrance): void;
}

/** A copy of a machine whose states report when they are entered, which XState's inspection does not. */
export function reportingEntries(machine: AnyStateMachine): AnyStateMachine {
  let copy = copies.get(machine);
  if (!copy) {
    copy = machine.provide({});
    // A literal context is one object for all runs, so a change in place would leak from one to the next.
    if (typeof copy.config.context === 'object') deepFreeze(copy.config.context);
    for (const [path, state] of statesOf(copy)) {
      const unknownSource = state.invoke.map(({ src }) => String(src)).find((src) => !actorLogicOf(machine, src));
      const entrance = { path, requirements: requirementsOf(state), unknownSource };
      state.entry.unshift(enqueueActions(({ self }) => (self.system as Listening).onEntrance?.(live(self), entrance)));
    }
    copies.set(machine, copy).set(copy, copy);
  }
  return copy;
}
