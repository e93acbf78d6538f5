import { existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { StepchartError } from '../../values/StepchartError.js';
import { messageOf } from '../../values/text.js';
import type { Service } from '../Service.js';

/** Copies the whole store to a new file, which appears only once it is complete. */
export async function backup({ store }: Service, file: string): Promise<{ ok: true; file: string; bytes: number }> {
  if (existsSync(file))
    throw new StepchartError('InvalidArgument', `${file} exists, and a backup replaces nothing. Name a new file.`);
  const draft = `${file}.${process.pid}.partial`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, '', { mode: 0o600 });
  } catch (error) {
    throw new StepchartError('InvalidArgument', `${file} cannot be written: ${messageOf(error)}. Name another place.`);
  }
  try {
    await store.backup(draft);
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
  return { ok: true, file, bytes: statSync(file).size };
}
