import type { AnyStateMachine } from 'xstate';
import type { ApprovalOutput } from '../steps/approval.js';
import type { StepError } from '../steps/stepError.js';
import type { Json } from '../values/json.js';

/** What can happen to a run. The journal stores each command as it is. */
export type Command =
  | { readonly type: 'start'; readonly params: Json }
  | { readonly type: 'result'; readonly step: number; readonly result: Json }
  | { readonly type: 'error'; readonly step: number; readonly error: string }
  | ({ readonly type: 'approval'; readonly step: number; readonly approved: boolean } & ApprovalOutput)
  | { readonly type: 'effect'; readonly id: number; readonly output?: Json; readonly error?: StepError }
  | { readonly type: 'program'; readonly id: number; readonly bundle: string; readonly params: Json }
  | { readonly type: 'timer'; readonly id: number }
  | { readonly type: 'event'; readonly event: string; readonly data?: Json };

/** The code of one run. */
export interface Machines {
  readonly root: AnyStateMachine;
  /** The machine of a `program` step. */
  pinned(bundle: string): AnyStateMachine;
  /** Where in the program's source an error was thrown, as `file:line`. */
  locate?(error: unknown): string | undefined;
}

/** A transition that a machine took. */
export interface TakenTransition {
  /** Absent for the root machine. */
  readonly actor?: string;
  /** Empty for `always`. */
  readonly event: string;
  readonly from: string;
  readonly to: readonly string[];
}
