import { BadFile } from '../project/readText.js';
import { StepchartError } from '../values/StepchartError.js';

/** Runs a task on the user's files, so that one that is broken or cannot be written is not reported as a bug. */
export function explainFileErrors<T>(task: () => T): T {
  try {
    return task();
  } catch (error) {
    if (error instanceof BadFile) throw new StepchartError('InvalidArgument', error.message);
    if (!isFileError(error)) throw error;
    throw new StepchartError('StorageError', `${error.message}. Make that path writable, and run the command again.`);
  }
}

export function isFileError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}
