import type { AnyActorLogic, AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';
import { getOwn } from '../values/json.js';

export function isMachine(logic: unknown): logic is AnyStateMachine {
  return typeof logic === 'object' && logic !== null && '__xstatenode' in logic && 'root' in logic;
}

/** A state's name within its machine, such as `reviewing.security`. The root's is empty. */
export function statePath(state: AnyStateNode): string {
  return state.path.map(escapeDots).join('.');
}

/** Writes a key or an id so that XState does not take its dots for the steps of a path. */
export function escapeDots(name: string): string {
  return /[.\\]/.test(name) ? name.replace(/[.\\]/g, '\\$&') : name;
}

/** A state's transitions on events and delays, and its `always`. */
export function transitionsOf(state: AnyStateNode): AnyTransitionDefinition[] {
  return [...[...state.transitions.values()].flat(), ...(state.always ?? [])];
}

const statesByMachine = new WeakMap<AnyStateMachine, ReadonlyMap<string, AnyStateNode>>();

/** Every state of a machine, by its path. */
export function statesOf(machine: AnyStateMachine): ReadonlyMap<string, AnyStateNode> {
  let states = statesByMachine.get(machine);
  if (!states) {
    const withDescendants = (state: AnyStateNode): AnyStateNode[] => [
      state,
      ...Object.values<AnyStateNode>(state.states).flatMap(withDescendants),
    ];
    states = new Map(withDescendants(machine.root).map((state) => [statePath(state), state]));
    statesByMachine.set(machine, states);
  }
  return states;
}

/** The logic behind a `src`: a name in `actors`, or the name that XState makes up for logic written in an `invoke`. */
export function actorLogicOf(machine: AnyStateMachine, src: string): AnyActorLogic | undefined {
  if (!src.startsWith('xstate.invoke.'))
    return getOwn(machine.implementations.actors, src) as AnyActorLogic | undefined;
  for (const state of statesOf(machine).values()) {
    const index = state.invoke.findIndex((invoke) => invoke.src === src);
    if (index >= 0) return [state.config.invoke].flat()[index]?.src as AnyActorLogic;
  }
  return undefined;
}

/** A machine and all the machines that it can invoke or spawn, at any depth. */
export function machinesWithin(root: AnyStateMachine): ReadonlySet<AnyStateMachine> {
  const found = new Set([root]);
  for (const machine of found) {
    const invoked = [...statesOf(machine).values()].flatMap((state) => state.invoke.map(({ src }) => String(src)));
    for (const src of [...Object.keys(machine.implementations.actors), ...invoked]) {
      const logic = actorLogicOf(machine, src);
      if (isMachine(logic)) found.add(logic);
    }
  }
  return found;
}

interface ChartTraits {
  /** Whether a run that has no way on waits to be closed, and has not stalled, given the `src` of its ended children. */
  mayRest(ended: readonly string[]): boolean;
}

// By config, which the copies that `provide` makes of a machine share.
const charts = new WeakMap<object, ChartTraits>();

export function markAsChart(machine: AnyStateMachine, traits: ChartTraits): void {
  charts.set(machine.config, traits);
}

/** Undefined unless the logic was compiled from a data chart. */
export function chartTraitsOf(logic: unknown): ChartTraits | undefined {
  return isMachine(logic) ? charts.get(logic.config) : undefined;
}

export function isFanOut({ id, states, implementations }: AnyStateMachine): boolean {
  return (
    id === 'fanOut' && 'each' in implementations.actors && Object.keys(states).join() === 'working,failing,finished'
  );
}

/** Begins the name of the guard on each event that a data chart offers the agent. */
export const CHOICE_GUARD = 'chose ';

export function isAbort({ type, tags }: AnyStateNode): boolean {
  return type === 'final' && tags.includes('abort');
}
