import type { Caller } from '../runs/Run.js';
import type { Visit } from '../runs/remote/Remote.js';

export interface Form {
  readonly message: string;
  readonly requestedSchema: object;
}

/** Gives what the person filled in, or undefined if they did not submit the form. */
export type ShowForm = (form: Form, signal: AbortSignal) => Promise<Readonly<Record<string, unknown>> | undefined>;

/** One tool call, as the tools see it. */
export interface Call {
  readonly caller: Caller;
  /** Present over HTTP. */
  readonly visit?: Visit;
  /** Aborts when the client cancels the call. */
  readonly signal: AbortSignal;
  /** Present when the client asked to be told of progress. */
  readonly onProgress?: (seconds: number, message: string) => void;
  /** Present when the client can show a form. */
  readonly showForm?: ShowForm;
  /** Tells the client that its lists of prompts and resources are out of date. */
  readonly onProgramsChanged?: () => void;
}
