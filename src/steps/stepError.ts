import { isRecord } from '../values/json.js';
import { messageOf } from '../values/text.js';

export type StepErrorReason =
  | 'agent' // instruction: the agent gave `error`
  | 'attempts'
  | 'rejected' // approval
  | 'exit' // command
  | 'timeout'
  | 'notFound'
  | 'notConfigured'
  | 'interrupted'
  | 'threw' // effect
  | 'invalidResult'
  | 'notStarted' // program
  | 'aborted'
  | 'failed';

/** What `onError` gets from a step. It is plain data, so it can go into the context. */
export interface StepError {
  readonly message: string;
  readonly reason?: StepErrorReason;
  /** Of a command. Null when it did not exit by itself. */
  readonly exitCode?: number | null;
  readonly stdout?: string;
  readonly stderr?: string;
  /** Of a rejected approval. */
  readonly note?: string;
  readonly by?: string;
  /** Of what an effect threw, such as `TypeError` and `ENOENT`. */
  readonly name?: string;
  readonly code?: string | number;
  /** Of a fan-out: the index of the item that failed. */
  readonly item?: number;
}

/** Types `event.error`, which XState leaves unknown. */
export function stepError(error: unknown): StepError {
  const message = messageOf(error);
  if (isRecord(error) && Object.getPrototypeOf(error) === Object.prototype) return { ...error, message };
  return error instanceof Error ? { message, name: error.name } : { message };
}

/** A step's error as text for a prompt: its message and, for a command, what it printed. */
export function describeError(error: unknown): string {
  const { message, stdout, stderr } = stepError(error);
  return [message, stdout?.trimEnd(), stderr?.trimEnd()].filter(Boolean).join('\n');
}
