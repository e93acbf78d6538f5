import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { isFanOut } from '../../steps/chart.js';
import { actionsOf, resolveAction } from '../../steps/implementations.js';
import { isRecord } from '../../values/json.js';
import type { Member } from '../familyOf.js';
import { allStates, type Transition } from '../tree.js';
import { ANY_EVENTS, type Signal, SOME_EVENT, signalsOf } from './signalsOf.js';

const SPAWNING = ['xstate.spawnChild', 'xstate.enqueueActions', 'xstate.assign'];
const OF_CHILDREN = ['xstate.done.actor.', 'xstate.error.actor.', 'xstate.snapshot.'];

export function matches(descriptor: string, event: string): boolean {
  if (descriptor === event || descriptor === '*') return true;
  return descriptor.endsWith('.*') && `${event}.`.startsWith(descriptor.slice(0, -1));
}

/** A state's transitions for an event, in the order in which XState tries them. */
export function candidatesOf({ transitions }: AnyStateNode, event: string): Transition[] {
  const wildcards = [...transitions.keys()].filter((key) => key !== event && matches(key, event));
  return [event, ...wildcards.sort((a, b) => b.length - a.length)].flatMap((key) => transitions.get(key) ?? []);
}

/** The events that a state causes by being active: its steps' outcomes, its timers and its own completion. */
export function ownEventsOf(state: AnyStateNode): string[] {
  return [
    ...state.invoke.flatMap(({ id }) => [`xstate.done.actor.${id}`, `xstate.error.actor.${id}`]),
    ...state.after.map(({ eventType }) => eventType),
    ...(state.type === 'compound' || state.type === 'parallel' ? [`xstate.done.state.${state.id}`] : []),
  ];
}

const signalsByMachine = new WeakMap<AnyStateMachine, Signal[]>();

function signalsIn(machine: AnyStateMachine): Signal[] {
  const signals =
    signalsByMachine.get(machine) ??
    allStates(machine).flatMap((state) => actionsOf(state).flatMap((action) => signalsOf(machine, action)));
  signalsByMachine.set(machine, signals);
  return signals;
}

/** The events that can come to one machine of a program, beside those of its own states. */
export class Inbox {
  readonly outside: readonly string[];
  readonly sent: readonly string[];
  readonly raised: readonly string[];
  /** One name for each way in which the machine can take an event that a program makes up. */
  readonly #heard: readonly string[];

  constructor({ machine, parent }: Member, family: readonly Member[]) {
    const states = allStates(machine);
    const descriptors = [...new Set(states.flatMap(({ transitions }) => [...transitions.keys()]))];
    this.#heard = descriptors.filter((key) => !key.startsWith('xstate.') || key === 'xstate.route');

    const declared: unknown = parent ? undefined : machine.root.meta?.events;
    this.outside = Object.keys(isRecord(declared) ? declared : {}).filter((name) => !name.startsWith('xstate.'));

    const reaches = ({ to }: Signal, sender: Member): boolean => {
      if (sender.machine === machine) return to === 'self' || to === 'anyone';
      if (to === 'parent') return sender.holders.has(machine);
      return to === 'anyone' || (to === 'child' && parent !== undefined);
    };
    const sent = family
      .filter((sender) => !isFanOut(sender.machine))
      .flatMap((sender) => signalsIn(sender.machine).filter((signal) => reaches(signal, sender)))
      .flatMap(({ event }) => this.namesFor(event));
    const own = new Set(states.flatMap(ownEventsOf));
    const ofChildren = descriptors.filter((key) => !own.has(key) && OF_CHILDREN.some((start) => key.startsWith(start)));
    const maySpawn =
      typeof machine.config.context === 'function' ||
      states.flatMap(actionsOf).some((action) => SPAWNING.includes(resolveAction(machine, action)?.type ?? ''));
    const ofAnyChild = maySpawn ? OF_CHILDREN.map((start) => `${start}*`) : [];
    const isHeard = (event: string): boolean => descriptors.some((key) => matches(key, event));
    this.sent = [...new Set([...sent, ...ofChildren, ...ofAnyChild])].filter(isHeard);

    const raised = signalsIn(machine).filter(({ to }) => to === 'queue');
    this.raised = [...new Set(raised.map(({ event }) => event))].flatMap((event) => this.namesFor(event));
  }

  /** The names that an event can have: its own, or all that the machine listens for. */
  namesFor(event: string): readonly string[] {
    return event === SOME_EVENT || event === ANY_EVENTS ? this.#heard : [event];
  }
}
