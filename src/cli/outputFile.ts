import { createWriteStream, existsSync, mkdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DATABASE_FILE } from '../../persistence/Store.js';
import type { Project } from '../project/Project.js';
import { StepchartError } from '../values/StepchartError.js';
import { isFileError } from './explainFileErrors.js';

/** The file that `--output` names. There is none for standard output, which a dash stands for. */
export function outputFile(option: string | undefined): string | undefined {
  return option === undefined || option === '-' ? undefined : resolve(option);
}

/** Writes the file that `--output` names, unless that would destroy the database or its write-ahead log. */
export async function writeOutput(
  { stateFolder }: Project,
  file: string,
  content: Iterable<string> | AsyncIterable<string>,
  { isPrivate = false } = {},
): Promise<void> {
  const refusal = (cause: string): StepchartError =>
    new StepchartError('InvalidArgument', `Cannot write ${file}: ${cause}. Give --output another file.`);
  if (realPathOf(file).startsWith(realPathOf(join(stateFolder, DATABASE_FILE))))
    throw refusal("it is Stepchart's database");
  try {
    mkdirSync(dirname(file), { recursive: true });
    await pipeline(content, createWriteStream(file, { mode: isPrivate ? 0o600 : 0o666 }));
  } catch (error) {
    throw isFileError(error) ? refusal(error.message) : error;
  }
}

/** With links followed as far as the path exists. */
function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}
