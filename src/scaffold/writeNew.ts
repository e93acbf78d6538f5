import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { StepchartError } from '../values/StepchartError.js';
import { messageOf } from '../values/text.js';

/** Writes a file unless something is there already, and says whether it did. */
export function writeNew(file: string, content: string): boolean {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content, { flag: 'wx' });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open') return false;
    throw new StepchartError(
      'InvalidArgument',
      `${file} cannot be written: ${messageOf(error)}. Make its folder writable.`,
    );
  }
}
