import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { checkUrl } from '../../persistence/postgres/checkUrl.js';
import { PostgresStore } from '../../persistence/postgres/PostgresStore.js';
import { StoreFailure } from '../../persistence/Store.js';
import { committed } from '../support/commits.js';
import { freshDatabase, sharedPostgres } from '../support/postgres.js';
import { freePort, sql } from '../support/postgresServer.js';
import { createWorld } from '../support/world.js';
import { openStore } from './support.js';

const failureOf = async (url) => {
  try {
    await openStore(url).listTokens();
  } catch (error) {
    expect(error).toBeInstanceOf(StoreFailure);
    return error.message;
  }
};

it('migrates once when several servers start at once', async () => {
  const url = await freshDatabase({ empty: true });

  await Promise.all(['a', 'b', 'c', 'd', 'e'].map((id) => committed(openStore(url), id, { row: { dueAt: 5 } })));

  expect(await openStore(url).listDue(5, 10)).toHaveLength(5);
  expect(await sql(url, "SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
});

it("does not let the queue's library read or run the project's files", async () => {
  const world = createWorld();
  world.write('package.json', '{ broken');
  world.write('graphile-worker.config.js', "require('node:fs').writeFileSync('ran', '');");
  const env = { STEPCHART_DATABASE_URL: await freshDatabase({ empty: true }) };

  expect(await world.json(['list'], { env })).toMatchObject({ instances: [] });
  expect([world.read('ran'), existsSync(world.database)]).toEqual([undefined, false]);
});

it('refuses a newer format untouched, and opens the database once that is mended', async () => {
  const url = await freshDatabase();
  const store = openStore(url);
  await sql(url, 'INSERT INTO stepchart.migrations (version) VALUES (999)');

  await expect(committed(store, 'a')).rejects.toThrow(/format 999, which is newer.*Upgrade/);
  expect(await sql(url, 'SELECT FROM stepchart.runs')).toEqual([]);

  await sql(url, 'DELETE FROM stepchart.migrations WHERE version = 999');
  expect(await store.listTokens()).toEqual([]);
});

it("refuses another program's schema, and an encoding that cannot hold all text, and creates nothing", async () => {
  const [taken, latin] = [
    await freshDatabase({ empty: true }),
    await freshDatabase({ empty: true, clauses: "ENCODING 'LATIN1'" }),
  ];
  await sql(taken, 'CREATE SCHEMA stepchart; CREATE TABLE stepchart.orders ()');

  expect(await failureOf(taken)).toMatch(/another program's tables/);
  expect(await failureOf(latin)).toMatch(/encoding LATIN1.*UTF8/);
  for (const url of [taken, latin])
    expect(await sql(url, "SELECT FROM pg_namespace WHERE nspname = 'stepchart_queue'")).toEqual([]);
});

it('says what is wrong with a connection, and never shows the password', async () => {
  const good = new URL(await sharedPostgres());
  const changed = (parts) => Object.assign(new URL(good), parts).href;
  const cases = [
    [changed({ password: 'hunter2' }), /password authentication failed.*Correct the user and password/],
    [changed({ pathname: '/absent' }), /"absent" at 127\.0\.0\.1.*does not exist.*CREATE DATABASE/],
    [changed({ port: await freePort() }), /ECONNREFUSED.*Check that the server runs/],
    [changed({ search: 'sslmode=verify-full' }), /SSL.*sslmode/],
    [changed({ search: 'sslrootcert=/absent.pem' }), /absent\.pem, which cannot be read/],
    ['postgres://me:hunter2@127.0.0.1:port/db', /not a valid URL/],
  ];

  for (const [url, expected] of cases) {
    const message = await failureOf(url);
    expect(message).toMatch(expected);
    expect(message).not.toMatch(new RegExp(`hunter2|${good.password}`));
  }
});

it('spells out the sslmodes that pg would warn of, unless they are asked to mean what they do in psql', () => {
  const url = 'postgres://me:sslmode=require@host/db?a=b&sslmode=';
  for (const mode of ['prefer', 'require', 'verify-ca']) expect(checkUrl(url + mode)).toBe(`${url}verify-full`);
  for (const rest of ['no-verify', 'require&uselibpqcompat=true']) expect(checkUrl(url + rest)).toBe(url + rest);
});

it('tells a role that may not create the schemas what it needs', async () => {
  const url = await freshDatabase({ empty: true });
  const role = `${new URL(url).pathname.slice(1)}_guest`;
  await sql(url, `CREATE ROLE ${role} LOGIN PASSWORD 'guest'`);
  const asGuest = Object.assign(new URL(url), { username: role, password: 'guest' }).href;

  expect(await failureOf(asGuest)).toMatch(/permission denied.*CREATE on the database/);

  await sql(url, `GRANT CREATE ON DATABASE ${new URL(url).pathname.slice(1)} TO ${role}`);
  await committed(openStore(asGuest), 'a', { row: { dueAt: 5 } });
  expect(await openStore(asGuest).hasWorker()).toBe(false);
});

it.each([
  ['mysql://me:hunter2@127.0.0.1/db', /must begin with postgres:\/\//],
  ['host=127.0.0.1 password=hunter2', /must begin with postgres:\/\//],
  ['postgres://me:12/hunter2@127.0.0.1/db', /percent-encoded/],
  ['postgres://me:12#hunter2@127.0.0.1/db', /percent-encoded/],
])('refuses %s without connecting or quoting it', (url, expected) => {
  expect(() => new PostgresStore(url)).toThrow(expected);
  expect(() => new PostgresStore(url)).not.toThrow(/hunter2/);
});
