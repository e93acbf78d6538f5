import { execFileSync } from 'node:child_process';
import { packageFolder } from '../../src/project/installation.js';

/** The store of every world. `npm run test:postgres` sets the variable. */
export const testStore = process.env.STEPCHART_TEST_STORE === 'postgres' ? 'postgres' : 'sqlite';
export const onPostgres = testStore === 'postgres';
/** For the suites of which `npm test` runs a share on PostgreSQL too. */
export const bothStores = onPostgres ? ['postgres'] : ['sqlite', 'postgres'];

const serverUrl = onPostgres ? await (await import('./postgres.js')).sharedPostgres() : undefined;
const postgres = onPostgres ? await import('./postgresServer.js') : undefined;

/** A world is made and read without waiting, which the driver cannot do. A process of its own can. */
const ASK = `
  const pg = require('pg');
  const [connectionString, text, values] = JSON.parse(process.argv[1]);
  pg.types.setTypeParser(pg.types.builtins.INT8, Number);
  pg.types.setTypeParser(pg.types.builtins.BOOL, (text) => Number(text === 't'));
  const client = new pg.Client({ connectionString, options: '-c search_path=stepchart' });
  client.connect().then(() => client.query(text, values)).then(({ rows }) => {
    console.log(JSON.stringify(rows));
    return client.end();
  });`;

/** Takes the SQL that a test would give SQLite. */
export function askPostgres(url, query, parameters = []) {
  let count = 0;
  const text = query.replaceAll('?', () => `$${++count}`).replaceAll(' ->> ', '::json ->> ');
  const args = ['-e', ASK, JSON.stringify([url, text, parameters])];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: packageFolder, encoding: 'utf8' }));
}

/** The URL of a new database if worlds are on PostgreSQL. `onCleanup` is given the way to drop it. */
export function worldDatabase(onCleanup) {
  if (!onPostgres) return undefined;
  const name = postgres.newDatabaseName();
  askPostgres(serverUrl, `CREATE DATABASE ${name} TEMPLATE ${postgres.TEMPLATE}`);
  const url = new URL(name, serverUrl).href;
  onCleanup(() => postgres.dropDatabase(url));
  return url;
}
