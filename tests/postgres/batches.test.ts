import { expect, it } from 'vitest';
import { WriteInDoubt } from '../../persistence/Store.js';
import { commitAfter, committed } from '../support/commits.js';
import { awkwardText } from '../support/machines.js';
import { freshDatabase } from '../support/postgres.js';
import { sql } from '../support/postgresServer.js';
import { createProxy } from './proxy.js';
import { countBlocked, holdOpen, openStore } from './support.js';

/** Runs that stand at their first entry, and the step that each is about to take. */
async function withRuns(count, timeouts = undefined) {
  const url = await freshDatabase();
  const proxy = await createProxy(url);
  const store = openStore(proxy.url, timeouts);
  const starts = [];
  for (let index = 0; index < count; index++) starts.push(await committed(store, `run-${index}`));
  const steps = starts.map((start, index) => commitAfter(start, { row: { headHash: `step-of-${index}.` } }));
  const commitAtOnce = (commits) => commits.map((commit) => store.commit(commit));
  return { url, proxy, store, starts, steps, commitAtOnce };
}

const transactionsOfSteps = async (url) =>
  (await sql(url, 'SELECT DISTINCT xmin::text FROM stepchart.journal WHERE seq = 2')).length;

it('writes the steps of many runs in a few transactions, each just as it would be written alone', async () => {
  const { url, store, starts, commitAtOnce } = await withRuns(40);
  const text = JSON.stringify(`${awkwardText} \0 \ud800 \\u0000`);
  const steps = starts.map((start, index) => {
    const row = { status: 'running', stepNo: 2 ** 40 + index, awaitsPerson: true, snapshotBytes: 3, patchBytes: 4 };
    const step = commitAfter(start, { row: { ...row, yieldedAt: 'yielded', updatedAt: 'updated' } });
    const texts = { caller: '"caller"', stateBefore: '["a"]', stateAfter: '["b"]', detail: '"detail"' };
    return { ...step, entry: { ...step.entry, ...texts, stepNo: index || null, event: text, patch: `[${text}]` } };
  });

  expect(await Promise.all(commitAtOnce(steps))).toEqual(steps.map(() => true));
  expect(await transactionsOfSteps(url)).toBeLessThan(6);
  for (const { run, entry } of steps) {
    expect(await store.readRun(run.id)).toMatchObject(run);
    expect(await store.readJournal(run.id, 1, 9)).toEqual([entry]);
  }
});

it('refuses only the step whose run has moved, and takes one of two that are the same', async () => {
  const { store, starts, steps, commitAtOnce } = await withRuns(4);
  await committed(store, starts[2], { row: { headHash: 'theirs' } });

  const taken = await Promise.all(commitAtOnce([...steps, steps[3]]));

  expect([taken.slice(0, 3), taken.slice(3).toSorted()]).toEqual([
    [true, true, false],
    [false, true],
  ]);
  expect((await store.readRun('run-2')).headHash).toBe('theirs');
});

it('does not let a run that is locked hold up the others', async () => {
  const { url, steps, commitAtOnce } = await withRuns(4);
  const release = await holdOpen(url, "SELECT FROM stepchart.runs WHERE id = 'run-2' FOR UPDATE");

  const [first, second, locked, fourth] = commitAtOnce(steps);

  expect(await Promise.all([first, second, fourth])).toEqual([true, true, true]);
  await expect.poll(() => countBlocked(url)).toBe(1);
  await release();
  expect(await locked).toBe(true);
});

it('does not let a step that the database rejects fail the others', async () => {
  const { url, steps, commitAtOnce } = await withRuns(4);
  await sql(url, "ALTER TABLE stepchart.journal ADD CHECK (hash <> 'step-of-2.')");

  const outcomes = await Promise.allSettled(commitAtOnce(steps));

  expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual([
    true,
    true,
    expect.stringContaining('check constraint'),
    true,
  ]);
});

it('applies each step once when the answer to their statement is lost', async () => {
  const { url, proxy, store, starts, steps, commitAtOnce } = await withRuns(5);
  await committed(store, starts[4], { row: { headHash: 'theirs' } });
  proxy.loseAnswerTo('step-of-2.');

  expect(await Promise.all(commitAtOnce(steps))).toEqual([true, true, true, true, false]);
  expect(proxy.hasStruck()).toBe(true);
  // The other writer's, the first step's, and the one whose answer was lost.
  expect(await transactionsOfSteps(url)).toBe(3);
});

it('tells each caller that its step may be stored when no answer ever comes', async () => {
  const { proxy, steps, commitAtOnce } = await withRuns(3, { retryMs: 200, silenceMs: 10_000 });
  proxy.loseAnswerTo('step-of-2.', { always: true });

  const [, ...shared] = await Promise.allSettled(commitAtOnce(steps));

  expect(shared.map(({ reason }) => reason)).toEqual([expect.any(WriteInDoubt), expect.any(WriteInDoubt)]);
});
