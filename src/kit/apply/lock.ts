import { lockFile } from '../../../persistence/sqlite/lockFile.js';
import { messageOf } from '../../values/text.js';

const WAIT_MS = 60_000;

/** Waits for a lock, and gives the way to release it. */
export function lock(file: string): () => void {
  try {
    return lockFile(file, WAIT_MS);
  } catch (error) {
    throw new Error(
      `Nothing is applied, since ${file} could not be locked: ${messageOf(error)}. ` +
        'Let the other apply end. If there is none, delete that file and make its folder writable.',
    );
  }
}
