import type { AnyMachineSnapshot, AnyStateMachine, AnyStateNode, StateValue } from 'xstate';
import { getOwn, isRecord } from '../values/json.js';
import { transitionsOf } from './chart.js';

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

/** The fields that XState's `stateIn`, `not`, `and` and `or` carry. */
export interface Guard {
  readonly stateValue?: StateValue;
  readonly guards?: readonly unknown[];
  check?(snapshot: AnyMachineSnapshot, args: object, guard: Guard): boolean;
}

export function resolveGuard(machine: AnyStateMachine, written: unknown): Guard | undefined {
  const name = referenceOf(written);
  return (name === undefined ? written : getOwn(machine.implementations.guards, name)) as Guard | undefined;
}
