import { readdirSync, readFileSync } from 'node:fs';
import type { ClientBase, Pool } from 'pg';
import { StoreFailure } from '../Store.js';
import { loadQueue } from './jobs.js';

/** "Stpc". Advisory locks belong to one database, so nothing else need be in it. */
const MIGRATION_LOCK = 0x53747063;
/** SQL_ASCII keeps whatever bytes it is given. Any other encoding would refuse a result for one character in it. */
const ENCODINGS = ['UTF8', 'SQL_ASCII'];

const migrationsFolder = new URL('./sql/', import.meta.url);

/** Creates the schemas or brings their format up to date. A database that is not ours to change is left as it is. */
export async function migrate(client: ClientBase, pool: Pool, place: string): Promise<void> {
  const migrations = readdirSync(migrationsFolder).sort();
  if ((await formatVersion(client, place, migrations.length)) === migrations.length) return;

  // After a failure the connection is closed, which rolls this back.
  await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  // Read again under the lock: another process may have been first.
  const version = await formatVersion(client, place, migrations.length);
  if (version < migrations.length) {
    // On a connection of its own, but under this lock: two at once can collide in creating its schema.
    const { library, options } = await loadQueue();
    await library.runMigrations({ ...options, pgPool: pool });
  }
  if (version === 0) {
    await client.query(`CREATE SCHEMA IF NOT EXISTS stepchart;
      CREATE TABLE stepchart.migrations (version integer PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now())`);
  }
  for (const [index, name] of migrations.entries()) {
    if (index < version) continue;
    await client.query(readFileSync(new URL(name, migrationsFolder), 'utf8'));
    await client.query('INSERT INTO stepchart.migrations (version) VALUES ($1)', [index + 1]);
  }
  await client.query('COMMIT');
}

async function formatVersion(client: ClientBase, place: string, latest: number): Promise<number> {
  const { rows } = await client.query(`SELECT current_setting('server_encoding') AS encoding,
    ARRAY(SELECT tablename::text FROM pg_tables WHERE schemaname = 'stepchart') AS tables`);
  const { encoding, tables } = rows[0] as { encoding: string; tables: string[] };
  const refuse = (why: string): StoreFailure => new StoreFailure(`The PostgreSQL database ${place} ${why}`);
  if (!ENCODINGS.includes(encoding)) {
    throw refuse(
      `has the encoding ${encoding}, which cannot hold all text. ` +
        "Use one that was made with: CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0",
    );
  }
  if (tables.length === 0) return 0;
  if (!tables.includes('migrations'))
    throw refuse("has another program's tables in the schema stepchart. Move them, or use another database.");

  const { version } = (await client.query('SELECT max(version) AS version FROM stepchart.migrations')).rows[0];
  if (version > latest) {
    throw refuse(
      `has format ${version}, which is newer than this Stepchart's format ${latest}. ` +
        'It was left untouched. Upgrade Stepchart.',
    );
  }
  return version;
}
