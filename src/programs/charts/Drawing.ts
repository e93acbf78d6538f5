import type { Json, JsonObject } from '../../values/json.js';
import type { Site } from './ChartError.js';

/** A value of the chart, with its place. */
export interface Written<T = Json> extends Site {
  readonly value: T;
}

/** A state as its author meant it, whichever version of XState's syntax they wrote. */
export interface DrawnState extends Site {
  readonly key: string;
  readonly id: string;
  readonly type: 'atomic' | 'compound' | 'parallel' | 'final' | 'history';
  readonly config: JsonObject;
  readonly description?: string;
  readonly parent?: DrawnState;
  readonly children: DrawnState[];
  readonly entry: readonly Written[];
  readonly exit: readonly Written[];
  readonly invokes: readonly DrawnInvoke[];
  readonly on: ReadonlyMap<string, readonly DrawnTransition[]>;
  /** By milliseconds. A delay that has only a name is in `on`, as an event. */
  readonly after: ReadonlyMap<number, readonly DrawnTransition[]>;
  readonly always: readonly DrawnTransition[];
  readonly onDone: readonly DrawnTransition[];
}

export interface DrawnInvoke extends Site {
  readonly src: string;
  readonly id?: string;
  readonly description?: string;
  readonly input: Written<Json | undefined>;
  readonly onDone: readonly DrawnTransition[];
  readonly onError: readonly DrawnTransition[];
}

export interface DrawnTransition extends Site {
  readonly targets: readonly Written<string>[];
  readonly guard?: Written<string>;
  readonly actions: readonly Written[];
  readonly reenter: boolean;
  readonly description?: string;
  readonly meta?: Json;
  /** Set where the agent stands in for a delay that has no value. */
  readonly delayName?: string;
}

export function withDescendants(state: DrawnState): DrawnState[] {
  return [state, ...state.children.flatMap(withDescendants)];
}

/** The state and its ancestors, the nearest first. */
export function lineageOf(state: DrawnState): DrawnState[] {
  return state.parent ? [state, ...lineageOf(state.parent)] : [state];
}

export function actionsOf({ entry, exit, invokes, on, after, always, onDone }: DrawnState): Written[] {
  const outcomes = invokes.flatMap((invoke) => [invoke.onDone, invoke.onError]);
  const transitions = [...on.values(), ...after.values(), always, onDone, ...outcomes].flat();
  return [...entry, ...exit, ...transitions.flatMap(({ actions }) => actions)];
}
