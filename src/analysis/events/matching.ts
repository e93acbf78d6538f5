import type { AnyStateNode } from 'xstate';
import { matches } from '../../steps/eventNames.js';
import type { Transition } from '../tree.js';

/** A state's transitions for an event, in the order in which XState tries them. */
export function candidatesOf({ transitions }: AnyStateNode, event: string): Transition[] {
  const wildcards = [...transitions.keys()].filter((key) => key !== event && matches(key, event));
  return [event, ...wildcards.sort((a, b) => b.length - a.length)].flatMap((key) => transitions.get(key) ?? []);
}
