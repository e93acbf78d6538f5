import type { AnyActorScope, AnyEventObject, AnyMachineSnapshot, AnyStateMachine, AnyStateNode } from 'xstate';
import { transitionsOf } from '../../steps/chart.js';
import { signalsOf } from '../events/signalsOf.js';
import { allStates, type Transition } from '../tree.js';
import { type Traits, traitsOf } from './traitsOf.js';

/** What one microstep did. */
export interface Microstep {
  readonly snapshot: AnyMachineSnapshot;
  readonly entered: readonly AnyStateNode[];
  readonly exited: readonly AnyStateNode[];
  /** Raised events and completions, in order. `by` is the state whose action raised one. */
  readonly queued: readonly { readonly event: string; readonly by?: AnyStateNode }[];
}

/** What a state had before it was stripped. */
interface Parts {
  readonly always: readonly Transition[];
  readonly invoke: readonly (Traits & { readonly id: string })[];
}

type Resolver = (scope: unknown, snapshot: unknown, ...rest: [unknown, unknown, unknown, Extra]) => unknown[];
type Extra = { readonly internalQueue: AnyEventObject[] };

/**
 * A copy of a machine that runs none of the program's code, and takes the transitions that it is told to.
 * Conflicts, history, the order of entry and the rules of re-entry thus stay XState's own.
 */
export class BareMachine {
  readonly machine: AnyStateMachine;
  readonly #parts = new Map<AnyStateNode, Parts>();
  readonly #raises = new Map<AnyStateNode, string[]>();
  readonly #scope = { actionExecutor() {}, system: { _sendInspectionEvent() {} } } as unknown as AnyActorScope;
  #chosen: readonly Transition[] | undefined;
  #log = { entered: [] as AnyStateNode[], exited: [] as AnyStateNode[], queued: [] as Microstep['queued'][number][] };

  constructor(readonly original: AnyStateMachine) {
    this.machine = original.provide({});
    this.machine.config = { ...original.config, context: {} };
    const traits = traitsOf(original);
    for (const state of allStates(this.machine)) {
      const invoke = state.invoke.map((step) => ({ id: step.id, ...traits(step) }));
      this.#parts.set(state, { always: state.always ?? [], invoke });
      this.#strip(state);
    }
    // XState asks once for the event that it is given, and then for each that the microstep has queued.
    this.machine.getTransitionData = (_snapshot, { type, by }) => {
      const chosen = this.#chosen;
      this.#chosen = undefined;
      if (!chosen) this.#log.queued.push({ event: type, by });
      return (chosen ?? []) as never;
    };
  }

  partsOf(state: AnyStateNode): Parts {
    return this.#parts.get(state) ?? { always: [], invoke: [] };
  }

  /** With the `always` that the state was stripped of. */
  transitionsOf(state: AnyStateNode): Transition[] {
    return [...transitionsOf(state), ...this.partsOf(state).always];
  }

  /** The events that any action of a state, or of its transitions, raises. */
  raisesOf(state: AnyStateNode): readonly string[] {
    return this.#raises.get(state) ?? [];
  }

  start(): Microstep {
    return this.#record(() => this.machine.getInitialSnapshot(this.#scope));
  }

  take(snapshot: AnyMachineSnapshot, transitions: readonly Transition[]): Microstep {
    this.#chosen = transitions;
    return this.#record(() => this.machine.transition(snapshot, { type: 'chosen' }, this.#scope));
  }

  #record(run: () => AnyMachineSnapshot): Microstep {
    this.#log = { entered: [], exited: [], queued: [] };
    return { snapshot: run(), ...this.#log };
  }

  #strip(state: AnyStateNode): void {
    const raising = (actions: readonly unknown[]): never[] => {
      const signals = actions.flatMap((action) => signalsOf(this.original, action));
      const events = signals.filter(({ to }) => to === 'queue').map(({ event }) => event);
      this.#raises.set(state, [...this.raisesOf(state), ...events]);
      return events.map((type) => inPlace((queue) => queue.push({ type, by: state })));
    };
    for (const transition of [...transitionsOf(state), state.initial]) {
      Object.assign(transition, { actions: raising(transition.actions) });
    }
    state.entry = [inPlace(() => this.#log.entered.push(state)), ...raising(state.entry)];
    state.exit = [inPlace(() => this.#log.exited.push(state)), ...raising(state.exit)];
    state.always = undefined;
    state.output = undefined;
    Object.defineProperty(state, 'invoke', { value: [] });
  }
}

/** An action in the form of XState's built-in ones, which run while the microstep is computed. */
function inPlace(run: (queue: AnyEventObject[]) => void): never {
  const resolve: Resolver = (_scope, snapshot, _args, _params, _action, { internalQueue }) => {
    run(internalQueue);
    return [snapshot];
  };
  return Object.assign(() => {}, { resolve }) as never;
}
