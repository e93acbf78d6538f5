import { StoreFailure } from '../Store.js';
import { LOCK_WAIT_MS } from './openDatabase.js';

const AGAIN = 'then send the same call again';

const remedies: readonly (readonly [RegExp, string])[] = [
  [
    /SQLITE_(BUSY|LOCKED)/,
    `Another process has kept it locked for ${LOCK_WAIT_MS / 1000} seconds. Let it finish, ${AGAIN}.`,
  ],
  [/SQLITE_(FULL|IOERR)|ENOSPC/, `The disk is full or failing. Free some space, ${AGAIN}.`],
  [/SQLITE_(CORRUPT|NOTADB)/, 'Put a backup in its place, or move it away to begin with an empty one.'],
  [
    /bindings file|NODE_MODULE_VERSION|ERR_DLOPEN_FAILED/,
    'The SQLite addon is not built for this Node. Where Stepchart is installed, run: npm rebuild better-sqlite3',
  ],
];

const otherwise = `Make it and its folder writable, or set AGENT_SEQUENCER_STATE_DIR to another folder, ${AGAIN}.`;

export function explainFailure(file: string, error: unknown): StoreFailure {
  if (error instanceof StoreFailure) return error;
  const { code = '', message = String(error) } = error as { code?: string; message?: string };
  const remedy = remedies.find(([pattern]) => pattern.test(`${code} ${message}`))?.[1] ?? otherwise;
  return new StoreFailure(`The database ${file} could not be used: ${message.split('\n')[0]}. ${remedy}`, {
    cause: error,
  });
}
