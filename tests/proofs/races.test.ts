// Races that the simulation has found, each staged on purpose, since a seed changes its course with every edit.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { decide, send } from '../../src/runs/answer.js';
import { start } from '../../src/runs/start.js';
import { touch } from '../../src/runs/update.js';
import { caller } from '../support/caller.js';
import { oneStep } from '../support/machines.js';
import { bothStores } from '../support/stores.js';
import { Scheduler } from './cluster/Scheduler.js';
import { Server } from './cluster/Server.js';
import { siteOn } from './cluster/siteOn.js';
import { Witness } from './cluster/Witness.js';

/** One server, on which every effect succeeds after `effectMs`. */
async function stage(site, { planFor, effectMs }) {
  await site.clear();
  const scheduler = new Scheduler();
  const witness = new Witness(scheduler);
  const perform = () => scheduler.sleep(effectMs).then(() => ({ output: 'done' }));
  const server = new Server('server', { site, scheduler, witness, planFor, perform });
  const begin = async (name) => start(server.service, await site.catalog.find(name), { name }, caller);
  return { scheduler, witness, server, begin };
}

describe.each(bothStores)('on %s', (store) => {
  const site = siteOn(store, 'simulation');

  it('keeps an effect running when the answer to an older commit comes late', async () => {
    const planFor = (method, [commit]) => (method === 'commit' && commit.entry.type === 'approval' ? { lag: 350 } : {});
    const { scheduler, witness, server, begin } = await stage(site, { planFor, effectMs: 100 });

    const id = await scheduler.run(async () => {
      const { id } = await begin('errand');
      await server.move((service) => touch(service, id));
      // Its answer comes while the last command runs, which the event below sets off.
      server.move((service) => decide(service, id, 1, { approved: true, by: 'Ada' }, caller));
      await scheduler.sleep(300);
      await server.move((service) => send(service, id, 'signal', 'go', caller));
      await scheduler.sleep(1500);
      return id;
    });

    expect(witness.latest(id).state.outcome.summary.notes.at(-1)).toBe('done');
  });

  it('fires no timer early when the clock goes back while a run is being read', async () => {
    const plans = [];
    const { scheduler, server, begin } = await stage(site, { planFor: () => plans.shift(), effectMs: 5000 });

    const run = await scheduler.run(async () => {
      const { id } = await begin('errand');
      await scheduler.sleep(1);
      plans.push({ wait: 10 });
      const reading = touch(server.service, id);
      scheduler.jump(-60_000);
      // This sets a timer, by the clock as it is now.
      await decide(server.service, id, 1, { approved: true, by: 'Ada' }, caller);
      return reading;
    });

    expect(run.snapshot.state.root.states).toContain('working.people.awaitingSignal');
  });

  it('leaves a running effect to its owner when the machine wakes from a long sleep', async () => {
    const { scheduler, witness, server } = await stage(site, { planFor: () => ({}), effectMs: 5000 });
    const file = join(site.project.folder, 'slow.ts');
    writeFileSync(file, oneStep('effect({ run() {} })'));
    const slow = await site.catalog.open(file);
    const perform = () => Promise.reject(new Error('The effect was taken from a live owner.'));
    const claims = [];
    const planFor = (method, [, , lapsed]) => {
      if (method === 'claimEffect' && lapsed) claims.push(scheduler.elapsed);
      return {};
    };

    const attempts = await scheduler.run(async () => {
      server.move((service) => start(service, slow, {}, caller));
      await scheduler.sleep(10);
      scheduler.jump(15_000);
      new Server('rival', { site, scheduler, witness, planFor, perform });
      await scheduler.sleep(3000);
      return (await scheduler.holdFor(site.effectRows())).map((row) => row.attempts);
    });

    expect(claims).toHaveLength(1);
    expect(attempts).toEqual([1]);
  });
});
