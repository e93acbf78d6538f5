import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { AgentRunner } from '../../src/runner/AgentRunner.js';
import { handOver } from '../../src/runner/handOver.js';
import { fork } from '../../src/runs/repair/fork.js';
import { watch } from '../../src/runs/waiting/watch.js';
import { caller } from '../support/caller.js';
import { collect } from '../support/machines.js';
import { onPostgres } from '../support/stores.js';
import { asClaude, createDesk, fan, itemsOf, prints } from './support.js';

const echo = async ({ input }) => sleep(20, prints({ text: input.text }));

it('runs open steps side by side, up to the limit over all runners, and each once', async () => {
  const desk = createDesk(async (job) => {
    await expect.poll(() => desk.jobs.length).toBeGreaterThanOrEqual(3);
    return echo(job);
  });
  const id = await desk.start(fan, itemsOf(10));
  const views = await Promise.all([1, 2, 3].map(() => desk.resume(id, { parallel: 3 })));

  for (const view of views) expect(view.last_yield.summary).toEqual(itemsOf(10).items);
  expect(desk.jobs).toHaveLength(10);
  expect(Math.max(...desk.jobs.map(({ atWork }) => atWork))).toBe(3);
});

it('starts no more steps than are allowed, however many are open', async () => {
  const desk = createDesk(echo);
  const { instance_id: id, unattended } = await desk.run(fan, itemsOf(8), { limits: { steps: 2 } });

  expect(unattended).toMatchObject({ steps: 2, stopped: { reason: 'limit' } });
  expect((await desk.resume(id, { limits: { steps: 3 } })).unattended.steps).toBe(5);
  expect((await desk.resume(id)).state).toBe('completed');
  expect(desk.jobs).toHaveLength(8);
});

it('completes a run whose last step reaches the limit', async () => {
  expect((await createDesk(echo).run(collect, {}, { limits: { steps: 2 } })).state).toBe('completed');
});

it('lifts only the limit that was reached when a run is resumed', async () => {
  const desk = createDesk(() => asClaude({}));
  const first = await desk.run(collect, { steps: 20 }, { agent: 'claude', limits: { tokens: 250, cost: 1 } });
  const second = await desk.resume(first.instance_id);

  expect(first.unattended).toMatchObject({ tokens: 300, cost_usd: 0.3, cost_estimated: true });
  expect(first.unattended.stopped.message).toMatch(/--max-tokens.*300 tokens/);
  expect(second.unattended).toMatchObject({ steps: 10, cost_usd: 1 });
  expect(second.unattended.stopped.message).toMatch(/--max-cost.*\$1\.00/);
});

// The desk's clock runs on while a store answers over the network.
it.skipIf(onPostgres)('lets the agents at work finish when a limit is reached', async () => {
  const desk = createDesk(({ call }) => sleep(10 * call, asClaude({})));
  const view = await desk.run(fan, itemsOf(4), { agent: 'claude', parallel: 2, limits: { cost: 0.1 } });

  expect(view).toMatchObject({ pending_total: 2, unattended: { steps: 2, cost_usd: 0.2 } });
});

it('runs no agent that none of the limits could stop', async () => {
  const desk = createDesk(({ input }) => (input ? prints({}) : asClaude({})));
  const id = await desk.start(fan, { items: [{ text: 'Write.' }, { text: 'Review.', agent: 'mine' }] });

  await expect(desk.resume(id, { agent: 'codex', limits: { cost: 1 } })).rejects.toThrow(
    'codex reports no cost, so --max-cost cannot bound it. Add --max-tokens or --max-steps.',
  );
  const stopped = await desk.resume(id, { agent: 'claude', parallel: 1, limits: { cost: 1 } });
  expect(stopped.unattended).toMatchObject({ steps: 1, stopped: { reason: 'unmetered' } });
  expect((await desk.resume(id, { limits: { steps: 5 } })).unattended).toMatchObject({ attempts_without_cost: 1 });
});

it('tells the steps of a dead runner that they were cut off, even under narrower terms', async () => {
  const desk = createDesk(echo);
  const id = await desk.start(fan, itemsOf(3));
  await handOver(desk.service, id, {}, caller);
  for (const effectId of [-1, -2]) await desk.service.store.claimEffect({ runId: id, effectId, owner: 'dead' }, 1);

  expect((await desk.resume(id, { parallel: 1 })).state).toBe('completed');
  expect(desk.jobs.map(({ input }) => input.interrupted)).toEqual([true, true, undefined]);
});

it('has a worker keep to limits, and leave alone runs that are attended, forked or stopped', async () => {
  const desk = createDesk(echo);
  const [attended, limited, free] = [await desk.start(collect), await desk.start(collect), await desk.start(collect)];
  await handOver(desk.service, limited, { limits: { steps: 1 } }, caller);
  await handOver(desk.service, free, {}, caller);
  const service = desk.newService();
  const agents = new AgentRunner(service, 1, desk.performer);
  const stop = new AbortController();
  const watching = watch(service, stop.signal, [service.effects, agents]);
  await expect.poll(() => desk.entries(free, 'result')).toHaveLength(2);
  await expect.poll(() => desk.entries(limited, 'pause')).toHaveLength(1);
  stop.abort();
  await watching;
  await agents.stop();
  await fork(desk.service, free, 2, caller);

  expect(await agents.listUnclaimed()).toEqual([]);
  expect(await service.effects.listUnclaimed()).toEqual([]);
  expect(await desk.entries(attended)).toHaveLength(1);
  expect(desk.jobs.map(({ atWork }) => atWork)).toEqual([1, 1, 1]);
});
