import fc from 'fast-check';
import { expect, it } from 'vitest';
import { commitAfter, committed, deletionOf } from '../support/commits.js';
import { freshDatabase } from '../support/postgres.js';
import { sql } from '../support/postgresServer.js';
import { countBlocked, holdOpen, openStore } from './support.js';

it('takes one of the commits that race for a head, and none that follows another head of the same number', async () => {
  const store = openStore(await freshDatabase());
  const first = await committed(store, 'a');
  const rivals = [0, 1, 2, 3].map((n) => commitAfter(first, { row: { headHash: `rival-${n}`, dueAt: n % 2 || null } }));

  const taken = await Promise.all(rivals.map((rival) => store.commit(rival)));

  expect(taken.filter(Boolean)).toHaveLength(1);
  expect(await store.commit(commitAfter(rivals[taken.indexOf(false)]))).toBe(false);
  expect(await store.commit(rivals[taken.indexOf(true)])).toBe(false);
  expect(await store.commit(first)).toBe(false);
  expect(await store.readRun('a')).toMatchObject(rivals[taken.indexOf(true)].run);
  expect(await store.readJournalRange('a')).toEqual({ first: 1, last: 2 });
});

it.each(["ENCODING 'SQL_ASCII'", "LOCALE_PROVIDER icu ICU_LOCALE 'da'"])(
  'gives back any text as it was stored, in a database with %s',
  async (clauses) => {
    const store = openStore(await freshDatabase({ empty: true, clauses }));
    const piece = fc.constantFrom(
      '\0',
      '\ud800',
      '\udc00',
      '😀',
      '\uffff',
      '0000',
      '\\',
      '"',
      "'",
      '{',
      ',',
      'NULL',
      'é',
    );
    const long = fc.sample(fc.uuid(), { seed: 1, numRuns: 200 }).join('');
    const texts = new Set([long, `${long}.`, ...fc.sample(fc.string({ unit: piece }), { seed: 1, numRuns: 30 })]);

    for (const [index, text] of [...texts].entries()) {
      const bundle = { hash: `${index}`, code: text };
      const commit = commitAfter(`aa${index}`, {
        row: { program: text, project: text, workspace: text },
        bundles: [bundle],
      });
      commit.entry.event = ` ${JSON.stringify({ b: text, a: 1 })}`;
      await store.commit(commit);

      expect((await store.listRuns({ project: text, closed: false, limit: 5 })).runs).toMatchObject([commit.run]);
      expect(await store.readJournal(commit.run.id, 0, Number.POSITIVE_INFINITY)).toEqual([commit.entry]);
      expect(await store.readBundle(bundle.hash)).toEqual(bundle);
      expect(await store.readRun(text)).toBeUndefined();
    }
    // Danish sorts "aa" after "z".
    expect(await store.findIds('a', 100)).toHaveLength(texts.size);
    for (const prefix of ['%', '_', 'a_', 'A', '\0', '\\']) expect(await store.findIds(prefix, 5)).toEqual([]);
  },
);

it('keeps numbers past 32 bits, and a timer beyond the last date that the queue knows', async () => {
  const store = openStore(await freshDatabase());
  const { run } = await committed(store, 'a', { row: { dueAt: Number.MAX_SAFE_INTEGER, patchBytes: 2 ** 40 } });

  expect(await store.readRun('a')).toMatchObject(run);
  expect(await store.nextDue(0.5)).toBe(Number.MAX_SAFE_INTEGER);
  expect((await store.listRuns({ before: 1e30, limit: 1 })).runs).toHaveLength(1);
});

it.each(['pinning', 'deleting'])('keeps a bundle that is pinned while its last run goes, %s first', async (first) => {
  const url = await freshDatabase();
  const store = openStore(url);
  const bundles = [{ hash: 'shared', code: 'code' }];
  const old = await committed(store, 'old', { bundles });
  // Both touch the queue after the bundle, so each stops there with its work on the bundle not yet committed.
  const release = await holdOpen(url, 'LOCK stepchart_queue._private_jobs');
  const moves = [() => committed(store, 'new', { bundles, row: { dueAt: 5 } }), () => store.deleteRun(deletionOf(old))];
  const pending = [];
  for (const move of first === 'pinning' ? moves : moves.reverse()) {
    pending.push(move());
    await expect.poll(() => countBlocked(url)).toBe(pending.length);
  }

  await release();
  await Promise.all(pending);

  expect(await store.readBundle('shared')).toEqual(bundles[0]);
  await store.deleteRun(deletionOf(commitAfter('new')));
  expect(await sql(url, 'SELECT FROM stepchart.bundles UNION ALL SELECT FROM stepchart.journal')).toEqual([]);
});

it('lets racing commits lose quietly where the default isolation is serializable', async () => {
  const url = await freshDatabase();
  await sql(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET default_transaction_isolation = serializable`);
  const store = openStore(url);
  const first = await committed(store, 'a');
  const release = await holdOpen(url, 'SELECT FROM stepchart.runs FOR UPDATE');
  const racing = ['x', 'y'].map((headHash) => store.commit(commitAfter(first, { row: { headHash } })));
  await expect.poll(() => countBlocked(url)).toBe(2);

  await release();

  expect((await Promise.all(racing)).sort()).toEqual([false, true]);
});
