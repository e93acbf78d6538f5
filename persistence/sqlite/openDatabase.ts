import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { StoreFailure } from '../Store.js';
import { openConnection } from './openConnection.js';

/** "Stpc", which tells a Stepchart database from any other. */
const APPLICATION_ID = 0x53747063;
export const LOCK_WAIT_MS = 5000;

const migrationsFolder = new URL('./migrations/', import.meta.url);

/** Opens the database, creating it or bringing its format up to date. One that is not ours to change is left as it is. */
export function openDatabase(file: string): Database {
  createPrivately(file);
  const database = openConnection(file, { timeout: LOCK_WAIT_MS });
  try {
    const migrations = readdirSync(migrationsFolder).sort();
    // `transaction` would prepare nine statements, which are kept, at each try of a file that cannot be opened.
    database.exec('BEGIN');
    const version = formatVersion(database, migrations.length);
    database.exec('COMMIT');
    // A journal row is about a kilobyte. Small pages waste less of the disk on it, and a commit writes less.
    if (version === 0) database.pragma('page_size = 1024');
    switchToWal(database);
    database.pragma('synchronous = FULL');
    // On macOS a plain fsync leaves the data in the drive's cache, where a power cut loses it. Elsewhere this does nothing.
    database.pragma('fullfsync = ON');
    // A short log is written over in place, which syncs faster than one that grows, and keeps the folder small.
    database.pragma('wal_autocheckpoint = 160');
    database.pragma('journal_size_limit = 262144');
    database.pragma('cache_size = -4000');
    if (version < migrations.length) migrate(database, migrations);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function createPrivately(file: string): void {
  const folder = dirname(file);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  try {
    writeFileSync(file, '', { flag: 'wx', mode: 0o600 });
    // A folder that holds anything else, such as /tmp, may be meant for sharing.
    if (readdirSync(folder).length === 1) chmodSync(folder, 0o700);
  } catch {
    // The file exists, or opening it will say why it cannot.
  }
}

function formatVersion(database: Database, latest: number): number {
  const version = Number(database.pragma('user_version', { simple: true }));
  const isOurs = database.pragma('application_id', { simple: true }) === APPLICATION_ID;
  if (version > latest) {
    throw new StoreFailure(
      `${database.name} has format ${version}, which is newer than this Stepchart's format ${latest}. ` +
        'It was left untouched. Upgrade Stepchart.',
    );
  }
  if (!isOurs && database.prepare('SELECT 1 FROM sqlite_schema').get()) {
    throw new StoreFailure(
      `${database.name} is another program's database. Move it, or set AGENT_SEQUENCER_STATE_DIR to another folder.`,
    );
  }
  return version;
}

/** SQLite does not wait for this lock by itself, so processes that start together must take turns. */
function switchToWal(database: Database): void {
  const deadline = performance.now() + LOCK_WAIT_MS;
  for (;;) {
    try {
      database.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      const isBusy = error instanceof Sqlite.SqliteError && error.code.startsWith('SQLITE_BUSY');
      if (!isBusy || performance.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

function migrate(database: Database, migrations: readonly string[]): void {
  database
    .transaction(() => {
      // Read again under the lock: another process may have been first.
      for (const name of migrations.slice(formatVersion(database, migrations.length))) {
        database.exec(readFileSync(new URL(name, migrationsFolder), 'utf8'));
      }
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}
