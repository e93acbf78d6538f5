export type ErrorCode =
  | 'ProgramNotFound'
  | 'InvalidParams'
  | 'InvalidArgument'
  | 'StartFailed'
  | 'NotFound'
  | 'Forbidden'
  | 'OutOfSync'
  | 'TerminalError'
  | 'TooLarge'
  | 'StorageError';

/** A request that was refused, and changed nothing. Its message says what to do next. */
export class StepchartError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly extra: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
    this.name = 'StepchartError';
  }
}

export function hasCode(error: unknown, code: ErrorCode): error is StepchartError {
  return error instanceof StepchartError && error.code === code;
}
