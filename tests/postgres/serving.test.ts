import { existsSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { node } from '../support/machines.js';
import { freshDatabase } from '../support/postgres.js';
import { sql, startPostgres } from '../support/postgresServer.js';
import { createWorld } from '../support/world.js';
import { countSessions, jobKeys } from './support.js';

/** Sleeps, runs an effect, and asks an agent. */
const errand = ({ setup, effect, instruction }) =>
  setup({ actors: { act: effect({ run: () => 'done' }), ask: instruction() } }).createMachine({
    initial: 'sleeping',
    states: {
      sleeping: { after: { 1000: 'acting' } },
      acting: { invoke: { src: 'act', onDone: 'asking' } },
      asking: { invoke: { src: 'ask', input: { text: 'Say so.' }, onDone: 'finished' } },
      finished: { type: 'final' },
    },
  });

function worldOn(url) {
  const world = createWorld();
  world.env.STEPCHART_DATABASE_URL = url;
  world.program('errand', errand);
  return world;
}

/** Read in SQL, because a call on the run would itself fire its timer and start its effect. */
const journalOf = async (url, id) =>
  (await sql(url, 'SELECT type FROM stepchart.journal WHERE run_id = $1 ORDER BY seq', [id])).map(({ type }) => type);

it('keeps a run in PostgreSQL from its start to its deletion, and makes no SQLite file', async () => {
  const url = await freshDatabase({ empty: true });
  const world = worldOn(url.replace('postgres:', 'postgresql:'));

  const { instance_id: id } = await world.json(['start', 'hello']);
  const done = await world.json(['next', id.slice(0, 6), '--step', '1', '--result', '{"message":"\\u0000 \\ud800 é"}']);

  expect(done).toMatchObject({ state: 'completed' });
  expect((await world.json(['show', id])).last_yield.summary.greetings[0].message).toBe('\0 \ud800 é');
  expect(await world.json(['verify', id])).toMatchObject({ ok: true });
  const [, audit] = /```sql\n(SELECT.*?)```/s.exec(readFileSync('docs/postgres.md', 'utf8'));
  expect(await sql(url, audit)).toMatchObject([{ run_id: id, channel: 'cli', event: expect.stringContaining('é') }]);
  expect(await world.json(['close', id, '--delete-log'])).toMatchObject({ log_deleted: true });
  expect(existsSync(world.database)).toBe(false);
});

it('fires timers and runs effects in a lone server, and leaves no job behind', async () => {
  const url = await freshDatabase();
  const server = await worldOn(url).server();

  const { instance_id: id } = await server.start('errand');

  await expect.poll(() => journalOf(url, id)).toEqual(['start', 'timer', 'effect']);
  expect(await jobKeys(url)).toEqual([]);
});

it('carries a server and a worker through a crash of the database', async () => {
  const postgres = await startPostgres();
  onTestFinished(() => postgres.close());
  const url = await postgres.createDatabase();
  const world = worldOn(url);
  world.settings({ agents: { mine: node('console.log("{}")') } });
  let worker = null;
  const working = world.cli(['worker'], { onSpawn: (child) => (worker = child) });
  world.onCleanup(() => worker.kill('SIGKILL'));
  const server = await world.server();
  const greeting = await server.start('hello');
  const takesJobs = async () => (await countSessions(url, "query LIKE 'LISTEN \"jobs%'")) === 1;
  await expect.poll(takesJobs).toBe(true);

  await postgres.stop({ crash: true });
  const answering = server.next(greeting, { message: 'Hello.' });
  await postgres.start();

  expect(await answering).toMatchObject({ state: 'completed' });
  await server.close();
  await expect.poll(takesJobs).toBe(true);
  const { instance_id: id } = await world.json(['run', 'errand', '--agent', 'mine', '--detach']);
  await expect.poll(async () => (await journalOf(url, id)).slice(-2)).toEqual(['effect', 'result']);
  await expect.poll(() => jobKeys(url)).toEqual([]);
  worker.kill('SIGTERM');
  const { code, stderr } = await working;
  expect(code).toBe(0);
  expect(stderr + server.stderr()).not.toMatch(/outside any step/);
});
