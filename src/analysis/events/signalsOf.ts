import type { AnyStateMachine } from 'xstate';
import { type Action, referenceOf, resolveAction } from '../../steps/implementations.js';

/** Stands for one event whose name is computed. No name in a chart begins with this character. */
export const SOME_EVENT = '\0one';
/** Stands for any number of events, from code that cannot be read. */
export const ANY_EVENTS = '\0any';

/** An event that an action gives off. A raised one is handled before all else; a sent one at some later time. */
export interface Signal {
  readonly event: string;
  readonly to: 'queue' | 'self' | 'parent' | 'child' | 'anyone';
}

export function signalsOf(machine: AnyStateMachine, written: unknown): Signal[] {
  const action = resolveAction(machine, written);
  if (typeof action !== 'function') return [];
  const { type, event: given, to, delay, collect }: Action = action;
  const event = referenceOf(given) ?? SOME_EVENT;
  const anything: Signal = { event: ANY_EVENTS, to: 'anyone' };
  switch (type) {
    case 'xstate.raise':
      if (delay === undefined) return [{ event, to: 'queue' }];
      // The timer of an `after` belongs to its state, and is followed there.
      return event.startsWith('xstate.after.') ? [] : [{ event, to: 'self' }];
    case 'xstate.sendTo':
      if (typeof to !== 'string') return [{ event, to: 'anyone' }];
      return [{ event, to: to === '#_parent' ? 'parent' : to === '#_internal' ? 'self' : 'child' }];
    case 'xstate.enqueueActions':
      return isSilent(collect) ? [] : [{ event: ANY_EVENTS, to: 'queue' }, anything];
    default:
      return type === undefined && !isSilent(action) ? [anything] : [];
  }
}

/** True if a function's own text shows that it gets hold of nothing with which to raise or send. */
function isSilent(code: unknown): boolean {
  const [, taken = '', body] = /^[\w\s]*\(\s*(?:\{([\w\s,]*)\}[^)]*)?\)(.*)$/s.exec(String(code)) ?? [];
  if (body === undefined || /\b(self|system)\b/.test(taken)) return false;
  return !/\b(send|arguments|native code)\b|\benqueue\b(?!\.(assign|cancel|emit|spawnChild|stopChild)\()/.test(body);
}
