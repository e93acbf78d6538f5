import { resolve } from 'node:path';

/** The file that `--output` names. There is none for standard output, which a dash stands for. */
export function outputFile(option: string | undefined): string | undefined {
  return option === undefined || option === '-' ? undefined : resolve(option);
}
