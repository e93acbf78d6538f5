import { expect, it, onTestFinished } from 'vitest';
import { findProject } from '../../src/project/Project.js';
import { reply } from '../../src/runs/answer.js';
import { systemClock } from '../../src/runs/Clock.js';
import { Service } from '../../src/runs/Service.js';
import { start } from '../../src/runs/start.js';
import { settle } from '../../src/runs/waiting/settle.js';
import { caller } from '../support/caller.js';
import { committed } from '../support/commits.js';
import { freshDatabase } from '../support/postgres.js';
import { sql } from '../support/postgresServer.js';
import { createWorld } from '../support/world.js';
import { createProxy } from './proxy.js';
import { openStore } from './support.js';

async function listenTo(store) {
  const heard = [];
  store.subscribe((id = 'any') => heard.push(id));
  await expect.poll(() => heard).toEqual(['any']);
  return heard;
}

/** A run of `hello`, and a wait for its end in a second service, which has this clock and a line of its own. */
async function waitOnRun(clock, onWait = undefined) {
  const url = await freshDatabase();
  const [world, proxy] = [createWorld(), await createProxy(url)];
  const project = findProject({ env: { ...world.env, STEPCHART_DATABASE_URL: url }, cwd: world.folder });
  const [driver, waiter] = [new Service({ project }), new Service({ project, clock, store: openStore(proxy.url) })];
  onTestFinished(() => driver.close());
  await listenTo(waiter.store);
  const run = await start(driver, await driver.catalog.find('hello'), {}, caller);
  const waiting = settle(waiter, run, { isBusy: ({ row }) => !row.ended, onWait });
  return { proxy, waiting, finish: () => reply(driver, run.id, 1, { result: { message: 'Hello.' } }, caller) };
}

it('wakes a waiting call by notification alone', async () => {
  let pauses = 0;
  const { waiting, finish } = await waitOnRun({ ...systemClock, after: () => () => {} }, () => pauses++);
  await expect.poll(() => pauses).toBeGreaterThan(0);

  await finish();

  expect((await waiting).row.status).toBe('completed');
});

it('reads a quiet run once in ten pauses', async () => {
  let pauses = 0;
  const hasty = { ...systemClock, after: (_ms, callback) => systemClock.after(1, callback) };
  const { proxy, waiting, finish } = await waitOnRun(hasty, () => pauses++);
  await expect.poll(() => pauses).toBeGreaterThan(100);

  expect(proxy.count('readRun')).toBeGreaterThan(5);
  expect(proxy.count('readRun')).toBeLessThan(pauses / 5);
  await finish();
  await waiting;
});

it('announces a change that is made just before the store closes, and many changes as one', async () => {
  const url = await freshDatabase();
  const heard = await listenTo(openStore(url));
  const writer = openStore(url);

  await committed(writer, 'long'.repeat(2000));
  await expect.poll(() => heard).toEqual(['any', 'any']);
  await committed(writer, 'a');
  await writer.close();

  await expect.poll(() => heard).toEqual(['any', 'any', 'a']);
});

it('listens again after a lost connection, and says that anything may have changed', async () => {
  const url = await freshDatabase();
  const proxy = await createProxy(url);
  const heard = await listenTo(openStore(proxy.url));

  proxy.cutAll();

  await expect.poll(() => heard).toEqual(['any', 'any']);
  await committed(openStore(url), 'a');
  await expect.poll(() => heard.at(-1)).toBe('a');
});

it('gives a revision that costs no query for each reading, and moves even when nothing was announced', async () => {
  const url = await freshDatabase();
  const proxy = await createProxy(url);
  const store = openStore(proxy.url);
  await listenTo(store);
  const first = await store.readRevision();

  for (let reading = 0; reading < 100; reading++) await store.readRevision();
  expect(proxy.count('txid_current_snapshot')).toBeLessThan(5);

  await sql(url, "INSERT INTO stepchart.bundles VALUES ('hash', 'code')");
  await expect.poll(() => store.readRevision()).not.toBe(first);
});
