import { inertStep, type Step } from './inertStep.js';

export interface ApprovalInput {
  /** What the person is asked. */
  readonly text: string;
  /** When given, approving means picking one of these. */
  readonly choices?: readonly string[];
}

export interface ApprovalOutput {
  /** Empty when the person left none. */
  readonly note: string;
  readonly by: string;
  /** Null when the approval has no choices. */
  readonly choice: string | null;
}

/** A step that only a person can answer. A rejection goes to `onError`. */
export function approval(): Step<ApprovalOutput, ApprovalInput> {
  return inertStep({ kind: 'approval', options: {} });
}
