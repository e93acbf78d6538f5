import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { transitionsOf } from '../../steps/chart.js';
import { getOwn, isRecord } from '../../values/json.js';

/** Stands for one event whose name is computed. No name in a chart begins with this character. */
export const SOME_EVENT = '\0one';
/** Stands for any number of events, from code that cannot be read. */
export const ANY_EVENTS = '\0any';

/** An event that an action gives off. A raised one is handled before all else; a sent one at some later time. */
export interface Signal {
  readonly event: string;
  readonly to: 'queue' | 'self' | 'parent' | 'child' | 'anyone';
}

/** The fields that XState's built-in actions carry. */
export interface Action {
  readonly type?: string;
  readonly event?: unknown;
  readonly to?: unknown;
  readonly delay?: unknown;
  readonly collect?: unknown;
  readonly assignment?: unknown;
  readonly src?: unknown;
  readonly id?: unknown;
}

export function actionsOf(state: AnyStateNode): unknown[] {
  const transitions = [...transitionsOf(state), state.initial];
  return [...state.entry, ...state.exit, ...transitions.flatMap(({ actions }) => actions)];
}

/** The name by which an action or a guard is looked up, unless it is written inline. */
export function referenceOf(written: unknown): string | undefined {
  const name = isRecord(written) ? written.type : written;
  return typeof name === 'string' ? name : undefined;
}

export function resolveAction(machine: AnyStateMachine, written: unknown): Action | undefined {
  const name = referenceOf(written);
  return (name === undefined ? written : getOwn(machine.implementations.actions, name)) as Action | undefined;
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
