import { expect, it, onTestFinished, vi } from 'vitest';
import { commitAfter, committed, deletionOf } from '../support/commits.js';
import { freshDatabase } from '../support/postgres.js';
import { sql } from '../support/postgresServer.js';
import { createProxy } from './proxy.js';
import { jobKeys, openStore } from './support.js';

const effect = (id) => ({ effectsAdded: [{ id, attempts: 0 }] });

/** Gives the ids of the runs that are delivered, as they come. */
function startWorker(url, workspace, onJob = async () => {}) {
  const stop = new AbortController();
  const delivered = [];
  const deliver = (id) => onJob(delivered.push(id));
  const working = openStore(url).deliverJobs({ workspaces: [workspace], deliver, signal: stop.signal });
  onTestFinished(() => {
    stop.abort();
    return working;
  });
  return delivered;
}

it("keeps a run's jobs in step with its commits, so that none pile up without a worker", async () => {
  const url = await freshDatabase();
  const store = openStore(url);
  let last = 'a';
  const jobsAfter = async (changes) => {
    last = await committed(store, last, changes);
    return jobKeys(url);
  };

  expect(await jobsAfter({})).toEqual([]);
  expect(await store.commit(commitAfter('a', { row: { dueAt: 1 }, ...effect(9) }))).toBe(false);
  expect(await jobKeys(url)).toEqual([]);
  expect(await jobsAfter({ row: { dueAt: 1000 }, ...effect(1) })).toEqual(['timer:a', 'work:a']);
  expect(await jobsAfter({ row: { dueAt: 2500 }, ...effect(2) })).toEqual(['timer:a', 'work:a']);
  expect(await sql(url, "SELECT run_at FROM stepchart_queue.jobs WHERE key = 'timer:a'")).toEqual([
    { run_at: new Date(2500) },
  ]);
  expect(await jobsAfter({ row: { dueAt: null, closed: true } })).toEqual([]);
  expect(await jobsAfter({ row: { closed: false } })).toEqual(['work:a']);
  expect(await jobsAfter({ effectsRemoved: [1] })).toEqual(['work:a']);
  expect(await jobsAfter({ effectsRemoved: [2], row: { dueAt: 9 } })).toEqual(['timer:a']);
  await store.deleteRun(deletionOf(last));
  expect(await jobKeys(url)).toEqual([]);
});

it('delivers due timers to any worker, and leased work only to one in its workspace', async () => {
  const url = await freshDatabase();
  const store = openStore(url);
  expect(await store.hasWorker()).toBe(false);
  const away = await committed(store, 'away', { row: { workspace: 'there' }, ...effect(1) });
  await committed(store, 'later', { row: { dueAt: Date.now() + 3_600_000 } });
  await committed(store, 'due', { row: { workspace: 'there', dueAt: Date.now() } });
  await committed(store, 'near', effect(-1));

  const delivered = startWorker(url, 'here');

  await expect.poll(() => jobKeys(url)).toEqual(['timer:later', 'work:away']);
  expect(delivered.sort()).toEqual(['due', 'near']);
  expect(await store.hasWorker()).toBe(true);
  await committed(store, away, { row: { workspace: 'here' } });
  await expect.poll(() => delivered).toContain('away');
});

it('frees the jobs of a killed worker, and drops those that will never run', async () => {
  const url = await freshDatabase();
  const store = openStore(url);
  const [, replaced] = await Promise.all(['held', 'replaced'].map((id) => committed(store, id, { row: { dueAt: 1 } })));
  await sql(url, "UPDATE stepchart_queue._private_jobs SET locked_by = 'killed', locked_at = now() - interval '11 s'");
  await committed(store, replaced, { row: { dueAt: null } });
  expect(await jobKeys(url)).toHaveLength(2);

  const delivered = startWorker(url, 'here');

  await expect.poll(() => jobKeys(url)).toEqual([]);
  expect(delivered).toEqual(['held']);
});

it('goes on after every worker of its pool has lost the answer to completing a job, and prints no stack', async () => {
  const url = await freshDatabase();
  const [store, proxy] = [openStore(url), await createProxy(url)];
  const trace = vi.spyOn(console, 'trace').mockImplementation(() => {});
  onTestFinished(() => trace.mockRestore());
  const delivered = startWorker(proxy.url, 'here', async () => proxy.loseAnswerTo('complete_job/'));

  for (const id of 'abcde') {
    await committed(store, id, effect(1));
    await expect.poll(() => delivered.includes(id) && proxy.hasStruck()).toBe(true);
  }
  expect(trace).not.toHaveBeenCalled();
});

it("outlasts the numbers that the queue draws for its tasks' names", async () => {
  const url = await freshDatabase();
  const store = openStore(url);
  await sql(url, 'ALTER TABLE stepchart_queue._private_tasks ALTER id RESTART WITH 2147483647');

  for (const id of 'abc') await committed(store, id, { row: { dueAt: 1 } });

  expect(await jobKeys(url)).toHaveLength(3);
});
