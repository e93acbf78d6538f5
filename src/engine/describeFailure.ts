import { isRecord } from '../values/json.js';
import { messageOf, quote } from '../values/text.js';
import { Fault } from './Fault.js';

export interface Origin {
  /** The state whose step gave the error. */
  readonly step?: string;
  /** The `file:line` that threw it. */
  readonly place?: string;
}

// In the words of V8, and of QuickJS.
const WRITE_TO_FROZEN =
  /object is not extensible|Cannot assign to read only property|' is read-only|(Cannot|could not) delete property/;

/** The `type` and `message` with which an error fails a run. */
export function describeFailure(error: unknown, { step, place }: Origin): { type: string; message: string } {
  if (error instanceof Fault) return { type: error.name, message: error.message };
  if (step !== undefined) {
    return {
      type: 'StepError',
      message: `The step in state ${quote(step)} failed, and no onError handles that: ${messageOf(error)}`,
    };
  }
  const type = isRecord(error) && typeof error.name === 'string' ? error.name : 'Error';
  const message = `${messageOf(error)}${place ? ` (${place})` : ''}`;
  if (!WRITE_TO_FROZEN.test(message)) return { type, message };
  return {
    type,
    message:
      `${message}. The context is frozen, because a change made in place would not be stored. ` +
      'Use assign() with a new value, such as [...context.items, item] or context.items.toSorted().',
  };
}
