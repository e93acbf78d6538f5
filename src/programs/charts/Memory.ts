import type { AnyEventObject } from 'xstate';
import type { Json, JsonObject } from '../../values/json.js';

export const SCOPE_NAMES: readonly string[] = ['params', 'context', 'event', 'steps'];

/** The context of a compiled chart. It is stored with runs, so changing it needs a new compiler version. */
export interface Memory {
  readonly params: Json;
  /** The chart's own `context`. */
  readonly context: JsonObject;
  /** The last result or error of each state, by its path. */
  readonly steps: JsonObject;
  /** What the agent said with its last choice. */
  readonly note?: string;
  /** By question: the event that waits for the answer, or the answer that an `always` has yet to take. */
  readonly questions?: JsonObject;
}

/** What XState gives to guards, actions and inputs. */
export interface Moment {
  readonly context: Memory;
  readonly event: AnyEventObject;
}
