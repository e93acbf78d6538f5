import type { AnyStateNode } from 'xstate';
import { quote } from '../values/text.js';

type Identified = { readonly id: string };

export function doneEventOf(invoke: Identified): string {
  return `xstate.done.actor.${invoke.id}`;
}

export function errorEventOf(invoke: Identified): string {
  return `xstate.error.actor.${invoke.id}`;
}

export function outcomeEventsOf(invoke: Identified): string[] {
  return [doneEventOf(invoke), errorEventOf(invoke)];
}

/** The event that a state's own `onDone` takes. */
export function completionEventOf(state: Identified): string {
  return `xstate.done.state.${state.id}`;
}

/** The events that a state causes by being active: its steps' outcomes, its timers and its own completion. */
export function ownEventsOf(state: AnyStateNode, invokes: readonly Identified[] = state.invoke): string[] {
  return [
    ...invokes.flatMap(outcomeEventsOf),
    ...state.after.map(({ eventType }) => eventType),
    ...(state.type === 'compound' || state.type === 'parallel' ? [completionEventOf(state)] : []),
  ];
}

/** An event as an author writes the transition that takes it. `states` are those whose timer it may be. */
export function triggerOf(event: string, states: readonly AnyStateNode[]): string {
  if (event === '') return 'always';
  if (event.startsWith('xstate.done.')) return 'onDone';
  if (event.startsWith('xstate.error.actor.')) return 'onError';
  if (event.startsWith('xstate.snapshot.')) return 'onSnapshot';
  const timer = states.flatMap(({ after }) => after).find(({ eventType }) => eventType === event);
  return timer ? `after ${String(timer.delay)}` : `on ${quote(event)}`;
}

/** Whether a key of `on`, which may hold a wildcard, takes an event. */
export function matches(descriptor: string, event: string): boolean {
  if (descriptor === event || descriptor === '*') return true;
  return descriptor.endsWith('.*') && `${event}.`.startsWith(descriptor.slice(0, -1));
}
