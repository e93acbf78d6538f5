import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { statesOf } from '../steps/chart.js';
import { completionEventOf, doneEventOf, errorEventOf } from '../steps/eventNames.js';
import type { JsonPath } from '../values/json.js';

export type Invocation = AnyStateNode['invoke'][number];

/** What the analysis reads of XState's transition. */
export interface Transition {
  readonly source: AnyStateNode;
  readonly target?: readonly AnyStateNode[];
  /** Empty for `always`. */
  readonly eventType: string;
  readonly reenter: boolean;
  readonly guard?: unknown;
  readonly actions: readonly unknown[];
}

export function allStates(machine: AnyStateMachine): AnyStateNode[] {
  return [...statesOf(machine).values()];
}

/** Without history states, in which no run ever is. */
export function childrenOf(state: AnyStateNode): AnyStateNode[] {
  return Object.values<AnyStateNode>(state.states).filter(({ type }) => type !== 'history');
}

/** A state and those around it, from the inside out. */
export function lineageOf(state: AnyStateNode): AnyStateNode[] {
  return state.parent ? [state, ...lineageOf(state.parent)] : [state];
}

export function subtreeOf(state: AnyStateNode): AnyStateNode[] {
  return [state, ...Object.values<AnyStateNode>(state.states).flatMap(subtreeOf)];
}

export function isInside(state: AnyStateNode, outer: AnyStateNode): boolean {
  return state.parent !== undefined && (state.parent === outer || isInside(state.parent, outer));
}

export function isAtOrInside(state: AnyStateNode, outer: AnyStateNode): boolean {
  return state === outer || isInside(state, outer);
}

export function isLeaf({ type }: AnyStateNode): boolean {
  return type === 'atomic' || type === 'final';
}

/** Whether a transition from within a parallel region also ends or restarts the regions beside it. */
export function leavesRegion({ source, target = [], reenter }: Transition, region: AnyStateNode): boolean {
  return target.some((state) => !isInside(state, region) || (reenter && source === region));
}

export function invokePath(state: AnyStateNode, invoke: Invocation): JsonPath {
  return Array.isArray(state.config.invoke) ? ['invoke', state.invoke.indexOf(invoke)] : ['invoke'];
}

/** Where a transition is written in its state. */
export function transitionPath({ source, eventType }: Transition): JsonPath {
  if (eventType === '') return ['always'];
  if (eventType === completionEventOf(source)) return ['onDone'];
  for (const invoke of source.invoke) {
    if (eventType === doneEventOf(invoke)) return [...invokePath(source, invoke), 'onDone'];
    if (eventType === errorEventOf(invoke)) return [...invokePath(source, invoke), 'onError'];
  }
  const timer = source.after.find((delayed) => delayed.eventType === eventType);
  return timer ? ['after', String(timer.delay)] : ['on', eventType];
}
