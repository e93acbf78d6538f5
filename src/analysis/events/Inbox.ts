import type { AnyStateMachine } from 'xstate';
import { isFanOut } from '../../steps/chart.js';
import { matches, ownEventsOf } from '../../steps/eventNames.js';
import type { Member } from '../../steps/familyOf.js';
import { actionsOf, resolveAction } from '../../steps/implementations.js';
import { fieldsOf } from '../../values/json.js';
import { allStates } from '../tree.js';
import { ANY_EVENTS, type Signal, SOME_EVENT, signalsOf } from './signalsOf.js';

const SPAWNING = ['xstate.spawnChild', 'xstate.enqueueActions', 'xstate.assign'];
const OF_CHILDREN = ['xstate.done.actor.', 'xstate.error.actor.', 'xstate.snapshot.'];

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
    this.outside = Object.keys(fieldsOf(declared)).filter((name) => !name.startsWith('xstate.'));

    const reaches = ({ to }: Signal, sender: Member): boolean => {
      if (sender.machine === machine) return to === 'self' || to === 'anyone';
      if (to === 'parent') return sender.holders.has(machine);
      return to === 'anyone' || (to === 'child' && parent !== undefined);
    };
    const sent = family
      .filter((sender) => !isFanOut(sender.machine))
      .flatMap((sender) => signalsIn(sender.machine).filter((signal) => reaches(signal, sender)))
      .flatMap(({ event }) => this.namesFor(event));
    const own = new Set(states.flatMap((state) => ownEventsOf(state)));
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
