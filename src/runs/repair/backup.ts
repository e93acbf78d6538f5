import { existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Store, StoreFailure } from '../../../persistence/Store.js';
import { SqliteStore } from '../../../persistence/sqlite/SqliteStore.js';
import { StepchartError } from '../../values/StepchartError.js';
import { messageOf } from '../../values/text.js';
import { copyRuns } from '../copy/copyRuns.js';
import type { Service } from '../Service.js';

/** Copies the whole store to a new file, which appears only once it is complete. */
export async function backup(
  { store, project }: Service,
  file: string,
): Promise<{ ok: true; file: string; bytes: number }> {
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
    await (project.databaseUrl ? copyInto(draft, store) : store.backup(draft));
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
  return { ok: true, file, bytes: statSync(file).size };
}

/** A backup is an SQLite file whatever the store, so that any Stepchart can read it. */
async function copyInto(file: string, store: Store): Promise<void> {
  const target = new SqliteStore(file);
  try {
    for await (const { instance_id, outcome, message } of copyRuns(store, target)) {
      if (outcome === 'refused')
        throw new StoreFailure(`No backup was made. Run ${instance_id}: ${message} To keep it as it is, use pg_dump.`);
    }
    for (const token of await store.listTokens()) await target.addToken(token);
  } finally {
    await target.close();
  }
}
