import type { AnyStateNode } from 'xstate';
import type { Transition } from '../tree.js';

/** Whether a key of `on`, which may hold a wildcard, takes an event. */
export function matches(descriptor: string, event: string): boolean {
  if (descriptor === event || descriptor === '*') return true;
  return descriptor.endsWith('.*') && `${event}.`.startsWith(descriptor.slice(0, -1));
}

/** A state's transitions for an event, in the order in which XState tries them. */
export function candidatesOf({ transitions }: AnyStateNode, event: string): Transition[] {
  const wildcards = [...transitions.keys()].filter((key) => key !== event && matches(key, event));
  return [event, ...wildcards.sort((a, b) => b.length - a.length)].flatMap((key) => transitions.get(key) ?? []);
}
