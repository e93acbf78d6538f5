import { StoreFailure } from '../../../persistence/Store.js';
import { type ErrorCode, StepchartError } from '../../values/StepchartError.js';
import { messageOf } from '../../values/text.js';
import type { View } from './view.js';

export interface ErrorReply {
  readonly ok: false;
  readonly error: ErrorCode | 'InternalError';
  readonly message: string;
  readonly current?: View;
}

/** Any error, in the one shape in which every front end reports it. */
export function errorReply(error: unknown): ErrorReply {
  if (error instanceof StepchartError) return { ok: false, error: error.code, message: error.message, ...error.extra };
  if (error instanceof StoreFailure) return { ok: false, error: 'StorageError', message: error.message };
  console.error(error);
  return {
    ok: false,
    error: 'InternalError',
    message: `${messageOf(error)}. This is a bug in Stepchart; standard error has the details.`,
  };
}
