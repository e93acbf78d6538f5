// What persistence/Store.ts promises, asked of each store in the same words.

import { describe, expect, it, onTestFinished } from 'vitest';
import { storeOf } from '../../src/runs/Service.js';
import { commitAfter, deletionOf, TIME } from '../support/commits.js';
import { awkwardText } from '../support/machines.js';
import { freshDatabase } from '../support/postgres.js';
import { bothStores } from '../support/stores.js';
import { createWorld } from '../support/world.js';

const json = JSON.stringify(awkwardText);

/** The commit that follows a row, or begins the run with that id. Its texts are awkward, and its patch is its own. */
function commitOn(before, columns = {}, more = {}) {
  const isFirst = typeof before === 'string';
  const row = { ...(isFirst && { project: 'one', workspace: '/w' }), ...columns };
  const [id, seq] = isFirst ? [before, 1] : [before.id, before.seq + 1];
  const headHash = `${id}-${seq}-${JSON.stringify(columns).length}`;
  const commit = commitAfter(isFirst ? before : { run: before }, { row: { ...row, headHash }, ...more });
  return { ...commit, entry: { ...commit.entry, caller: json, event: json, patch: `[${seq}]` } };
}

const lineOf = (run) => deletionOf({ run });
const idsOf = (runs) => runs.map(({ id }) => id);

describe.each(bothStores)('the store on %s', (kind) => {
  /** Two connections to one new database. */
  async function open() {
    const databaseUrl = kind === 'postgres' ? await freshDatabase() : undefined;
    const { stateFolder } = createWorld({ databaseUrl });
    const [store, other] = [storeOf({ stateFolder, databaseUrl }), storeOf({ stateFolder, databaseUrl })];
    onTestFinished(() => Promise.all([store.close(), other.close()]));
    async function write(...args) {
      const commit = commitOn(...args);
      expect(await store.commit(commit)).toBe(true);
      return commit.run;
    }
    return { store, other, write };
  }

  it('takes one of two commits that follow the same entry, and gives back what it took', async () => {
    const { store, other, write } = await open();
    const first = await write('a', { program: 'é 😀 \0', dueAt: 2 ** 52 });
    const rivals = [commitOn(first, { stepNo: 1 }), commitOn(first, { stepNo: 22 }, { snapshot: '{}' })];
    const taken = await Promise.all([store.commit(rivals[0]), other.commit(rivals[1])]);
    const { run, entry, snapshot } = rivals[taken.indexOf(true)];

    expect([taken.toSorted(), await store.commit(commitOn('a'))]).toEqual([[false, true], false]);
    expect(await other.readRun('a')).toMatchObject(run);
    expect(await other.readJournal('a', 1, 9)).toEqual([entry]);
    expect(await other.readEntries('a', 1, 2)).toEqual([{ ...entry, patch: undefined }]);
    expect(await other.readPatches('a', 0, 2)).toEqual(['[1]', '[2]']);
    expect((await other.readSnapshot('a', 2))?.json).toBe(snapshot);
    expect([await other.readJournalRange('a'), await other.readJournalRange('b')]).toEqual([
      { first: 1, last: 2 },
      undefined,
    ]);
  });

  it('shows several commits all at once or not at all', async () => {
    const { store, other } = await open();
    const seen = [];
    async function* three(last) {
      const first = commitOn('a', {}, { bundles: [{ hash: 'h', code: '' }] });
      const second = commitOn(first.run);
      yield* [first, second];
      seen.push(await other.readRun('a'));
      yield last(second.run);
    }
    const fail = () => {
      throw new RangeError('the source failed');
    };

    await expect(store.commitAll(three(fail))).rejects.toThrow(RangeError);
    expect(await store.commitAll(three((run) => commitOn({ ...run, seq: 7 })))).toBe(false);
    expect([await store.readJournalRange('a'), await store.readBundle('h')]).toEqual([undefined, undefined]);
    expect(await store.commitAll(three(commitOn))).toBe(true);
    expect([seen, (await other.readRun('a')).seq]).toEqual([[undefined, undefined, undefined], 3]);
  });

  it('lists runs by each filter, newest first and page by page', async () => {
    const { store, write } = await open();
    await write('c', { dueAt: 30 });
    await write(await write('a', { dueAt: 5 }), { ended: true, status: 'completed', dueAt: null });
    await write('b1', { closed: true, program: 'q' });
    await write('b2', { project: 'two', awaitsPerson: true, dueAt: 20 });
    const list = async (query) => idsOf((await store.listRuns({ limit: 9, ...query })).runs);
    const { runs, next } = await store.listRuns({ limit: 3 });

    expect([idsOf(runs), await list({ before: next })]).toEqual([['b2', 'b1', 'a'], ['c']]);
    expect(await list({ project: 'one', closed: false })).toEqual(['a', 'c']);
    expect(await list({ project: 'one', closed: false, ended: false })).toEqual(['c']);
    expect(await list({ project: 'one', closed: false, ended: true })).toEqual(['a']);
    for (const [query, id] of [
      [{ program: 'q' }, 'b1'],
      [{ status: 'completed' }, 'a'],
      [{ awaitsPerson: true }, 'b2'],
    ])
      expect(await list(query)).toEqual([id]);
    expect([(await store.findIds('b', 9)).sort(), await store.findIds('%', 9)]).toEqual([['b1', 'b2'], []]);
    expect((await store.countRuns()).map(({ count }) => count)).toEqual([1, 1, 1, 1]);
    expect([idsOf(await store.listEndedBefore('2031')), await store.listEndedBefore(TIME)]).toEqual([['a'], []]);
    expect([await store.listDue(30, 9), await store.nextDue(20), await store.nextDue(30)]).toEqual([
      ['b2', 'c'],
      30,
      undefined,
    ]);
  });

  it('leases an effect to one owner at a time, and counts its attempts', async () => {
    const { store, write } = await open();
    const run = await write(
      'a',
      {},
      {
        effectsAdded: [
          { id: 1, attempts: 0 },
          { id: -1, attempts: 0 },
        ],
      },
    );
    const [ada, bo] = ['Ada', 'Bo'].map((owner) => ({ runId: 'a', effectId: 1, owner }));
    const [during, after, wentBack] = [50, 100, -500].map((now) => ({ now, latest: now + 200 }));
    const unclaimed = (window, work = 'effects', workspace = '/w') => store.listUnclaimed(work, workspace, window);

    expect([
      await unclaimed(during),
      await unclaimed(during, 'effects', 'x:/w'),
      await unclaimed(during, 'instructions'),
    ]).toEqual([['a'], [], []]);
    expect([await store.claimEffect(ada, 100), await store.claimEffect(ada, 100)]).toEqual([1, 1]);
    expect([
      await store.claimEffect(bo, 150, during),
      await store.hasLapsed(ada, during),
      await unclaimed(during),
    ]).toEqual([undefined, false, []]);
    expect([await store.hasLapsed(ada, after), await store.hasLapsed(ada, wentBack)]).toEqual([true, true]);
    expect([
      await store.claimEffect(bo, 200, after),
      await store.holdEffect(ada, 300),
      await store.holdEffect(bo),
    ]).toEqual([2, false, true]);
    await store.releaseEffect(bo);
    const closed = await write(run, { closed: true }, { effectsRemoved: [-1] });
    expect([await store.claimEffect(ada, 100), await store.listEffects('a')]).toEqual([
      undefined,
      [{ id: 1, attempts: 2 }],
    ]);
    await write(closed, { closed: false, unattended: true }, { effectsAdded: [{ id: -2, attempts: 0 }] });
    expect([await store.claimEffect(ada, 100), await unclaimed(during, 'instructions')]).toEqual([3, ['a']]);
  });

  it('deletes a run at its head, with a bundle only if no other run has it, and keeps a line', async () => {
    const { store, write } = await open();
    const bundle = { hash: 'h', code: 'é \0' };
    const more = { bundles: [bundle], snapshot: '{}', effectsAdded: [{ id: 1, attempts: 0 }] };
    const [a, b] = [lineOf(await write('a', {}, more)), lineOf(await write('b', {}, more))];

    expect([await store.deleteRun({ ...a, headHash: 'old' }), await store.deleteRun(a)]).toEqual([false, true]);
    expect([await store.readRun('a'), await store.listSnapshotSeqs('a'), await store.listEffects('a')]).toEqual([
      undefined,
      [],
      [],
    ]);
    expect([await store.readDeletion('a'), await store.findIds('a', 9), await store.readBundle('h')]).toEqual([
      a,
      ['a'],
      bundle,
    ]);
    for (const [line, isNew] of [
      [a, false],
      [b, false],
      [{ ...a, runId: 'c' }, true],
    ])
      expect(await store.addDeletion(line)).toBe(isNew);
    expect([await store.deleteRun(b), await store.readBundle('h')]).toEqual([true, undefined]);
  });

  it('keeps a token under one name, and shows that another process has written', async () => {
    const { store, other, write } = await open();
    const token = { name: 'ada', hash: 'h', project: 'one', right: 'read', createdAt: TIME };

    expect([await store.addToken(token), await other.addToken({ ...token, hash: 'i' })]).toEqual([true, false]);
    expect([await other.findToken('h'), await other.listTokens()]).toEqual([token, [token]]);
    expect([await other.removeToken('ada'), await other.removeToken('ada')]).toEqual([true, false]);
    const revision = await other.readRevision();
    await write('a');
    await expect.poll(() => other.readRevision()).not.toBe(revision);
  });
});
