import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { Connections } from '../../persistence/postgres/Connections.js';
import { Gate } from '../../src/http/Gate.js';
import { Hider } from '../../src/http/Hider.js';
import { Service } from '../../src/runs/Service.js';
import { serveAsWorker } from '../../src/runs/waiting/watch.js';
import { commitAfter, committed, deletionOf } from '../support/commits.js';
import { freshDatabase } from '../support/postgres.js';
import { sql } from '../support/postgresServer.js';
import { createWorld, projectOf } from '../support/world.js';
import { createProxy } from './proxy.js';
import { countBlocked, holdOpen, jobKeys, openStore } from './support.js';

async function behindProxy(timeouts = undefined) {
  const url = await freshDatabase();
  const proxy = await createProxy(url);
  const store = openStore(proxy.url, timeouts);
  await store.listTokens();
  return { url, proxy, store };
}

it('reports each write whose answer was lost as done, and applies it once', async () => {
  const { url, proxy, store } = await behindProxy();
  const unanswered = async (text, write) => {
    proxy.loseAnswerTo(text);
    const result = await write();
    expect(proxy.hasStruck()).toBe(true);
    return result;
  };
  const start = commitAfter('a');
  const step = commitAfter(start);
  const change = commitAfter(step, { row: { dueAt: 5 }, snapshot: '{}', effectsAdded: [{ id: 1, attempts: 0 }] });
  const token = { name: 'ci', hash: 'token-hash', project: 'project', right: 'read', createdAt: 'now' };

  for (const commit of [start, step, change])
    expect(await unanswered(commit.entry.hash, () => store.commit(commit))).toBe(true);
  expect(await store.readJournal('a', 0, 9)).toEqual([start.entry, step.entry, change.entry]);
  expect(await jobKeys(url)).toEqual(['timer:a', 'work:a']);
  expect(await unanswered('holder', () => store.claimEffect({ runId: 'a', effectId: 1, owner: 'holder' }, 9))).toBe(1);
  expect(await unanswered('delete_run', () => store.deleteRun(deletionOf(change)))).toBe(true);
  expect(await unanswered('token-hash', () => store.addToken(token))).toBe(true);
  expect(await unanswered('deleteToken', () => store.removeToken('ci'))).toBe(true);
});

it("does not take another writer's entry for its own after a lost answer", async () => {
  const { proxy, store } = await behindProxy();
  const start = await committed(store, 'a');
  await committed(store, start, { row: { headHash: 'theirs' } });

  proxy.loseAnswerTo('ours');

  expect(await store.commit(commitAfter(start, { row: { headHash: 'ours' } }))).toBe(false);
  expect(proxy.hasStruck()).toBe(true);
});

it('applies a write once when its first try is still in flight as the second arrives', async () => {
  const { url, proxy, store } = await behindProxy();
  const start = commitAfter('a', { effectsAdded: [{ id: 1, attempts: 0 }] });
  const step = commitAfter(start);
  const writes = [
    ['hash-1', 'journal', () => store.commit(start), true],
    ['hash-2', 'journal', () => store.commit(step), true],
    ['holder', 'effects', () => store.claimEffect({ runId: 'a', effectId: 1, owner: 'holder' }, 9), 1],
    ['delete_run', 'journal', () => store.deleteRun(deletionOf(step)), true],
  ];

  for (const [text, table, write, expected] of writes) {
    const release = await holdOpen(url, `LOCK stepchart.${table}`);
    proxy.abandon(text);
    const writing = write();
    await expect.poll(() => countBlocked(url)).toBe(2);
    await release();

    expect(await writing).toBe(expected);
    if (text === 'hash-2') expect(await store.readEntries('a', 0, 9)).toHaveLength(2);
  }
  expect(await sql(url, 'SELECT run_id FROM stepchart.deletions')).toEqual([{ run_id: 'a' }]);
});

it('gives up on connections that have gone silent, however many, and goes on with a new one', async () => {
  const { proxy, store } = await behindProxy({ retryMs: 1500, silenceMs: 1000 });
  const [start] = await Promise.all([...'abcdefgh'].map((id) => committed(store, id)));

  proxy.silence();

  expect(await store.commit(commitAfter(start))).toBe(true);
});

it('stops trying after the stated time, and says so if the write may have been stored', async () => {
  const { url, proxy, store } = await behindProxy({ retryMs: 200, silenceMs: 10_000 });
  await holdOpen(url, 'LOCK stepchart.journal');
  const writing = store.commit(commitAfter('a')).catch((error) => error);
  await expect.poll(() => countBlocked(url)).toBe(1);

  proxy.refuse();

  expect((await writing).message).toMatch(/ECONNREFUSED.*may have been stored/);
  const project = projectOf(createWorld());
  const gate = new Gate(new Service({ project, store, log: () => {} }), 'token', new Hider(project, 'token'));
  expect(gate.replyTo(await writing).message).toMatch(/^The server lost its database.*may have been stored/);
  await expect(store.commit(commitAfter('b'))).rejects.toThrow(/send the same call again\.$/);
});

it('takes back a write that is stuck behind a lock, so that it does not land after its failure', async () => {
  const { url, store } = await behindProxy({ retryMs: 500, silenceMs: 1000 });
  const release = await holdOpen(url, 'LOCK stepchart.journal');

  await expect(store.commit(commitAfter('a'))).rejects.toThrow(/too long for a lock.*send the same call again\.$/);

  expect(await countBlocked(url)).toBe(0);
  await release();
  expect(await store.commit(commitAfter('a'))).toBe(true);
});

it('stops trying a statement that never gets an answer, although others do', async () => {
  const { proxy, store } = await behindProxy({ retryMs: 500, silenceMs: 10_000 });
  const others = setInterval(() => store.listTokens().catch(() => {}), 50);
  onTestFinished(() => clearInterval(others));
  proxy.loseAnswerTo('readJournal', { always: true });

  await expect(store.readJournal('a', 0, 1)).rejects.toThrow(/Connection terminated|ECONNRESET/);
});

it('waits past the silence for a statement that the server works on, or that waits for such a one', async () => {
  const url = await freshDatabase();
  const connections = new Connections(url, { retryMs: 0, silenceMs: 1000 });
  onTestFinished(() => connections.close());
  const text = 'SELECT pg_advisory_xact_lock(1), pg_sleep(1.3)';

  const answers = await Promise.all([
    connections.query({ text }),
    connections.query({ text }),
    // Nothing is owed to a connection that is lent, and asks nothing.
    connections.lend((client) => sleep(1300).then(() => client.query('SELECT'))),
  ]);

  expect(answers.map(({ rowCount, wasRepeated }) => wasRepeated ?? rowCount)).toEqual([1, 1, 1]);
});

it('closes while a connection hangs, and fails the call that waited on it', async () => {
  const { proxy, store } = await behindProxy({ retryMs: 1e6, silenceMs: 1e6 });
  proxy.silence();
  const reading = store.readRun('a').catch(({ message }) => message);
  await expect.poll(() => proxy.count('readRun')).toBeGreaterThan(0);

  await store.close();

  expect(await reading).toMatch(/could not be used/);
});

it('stops a worker that waits for the database', async () => {
  const { proxy, store } = await behindProxy({ retryMs: 1e6, silenceMs: 1e6 });
  const service = new Service({ project: projectOf(createWorld()), store });
  const stop = new AbortController();
  proxy.refuse();
  const working = serveAsWorker(service, stop.signal, [service.effects]);

  stop.abort();

  await expect(working).resolves.toBeUndefined();
});
