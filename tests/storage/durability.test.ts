import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { collect } from '../support/machines.js';
import { sized } from '../support/sized.js';
import { createWorld } from '../support/world.js';

const KILLS = sized({ quick: 8, long: 30 });

it('loses no acknowledged result, and applies none twice, when it is killed at any moment under load', async () => {
  const world = createWorld();
  world.program('collect', collect);
  let server = await world.server();
  const runs = [];
  for (let count = 0; count < 4; count++)
    runs.push({ view: await server.start('collect', { steps: 1e9 }), acknowledged: 0 });
  const resultFor = (step) => `result ${step} `.padEnd(step % 7 === 0 ? 20_000 : 50, '.');

  async function drive(run, onProgress) {
    for (;;) {
      const view = await server.next(run.view, resultFor(run.view.step_no)).catch(() => undefined);
      if (!view) return;
      expect(view.step_no).toBe(run.view.step_no + 1);
      Object.assign(run, { acknowledged: run.view.step_no, view });
      onProgress();
    }
  }

  for (const moment of fc.sample(fc.integer({ min: 0, max: 40 }), {
    seed: 20_300_101,
    numRuns: KILLS,
    unbiased: true,
  })) {
    let loads = [];
    await new Promise((underWay) => {
      loads = runs.map((run) => drive(run, underWay));
    });
    await sleep(moment);
    await server.kill();
    await Promise.all(loads);

    server = await world.server();
    for (const run of runs) {
      const sent = run.view.step_no;
      run.view = await server.current(run.view);
      // The result that was in flight may or may not have been stored.
      expect([sent, sent + 1]).toContain(run.view.step_no);
      expect(run.view.step_no).toBeGreaterThan(run.acknowledged);
    }
  }

  expect(world.sql('PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
  for (const { view } of runs) {
    const stored = world.sql(
      "SELECT event ->> 'result' AS result FROM journal WHERE run_id = ? AND type = 'result' ORDER BY seq",
      view.instance_id,
    );
    expect(stored.map(({ result }) => result)).toEqual(
      Array.from({ length: view.step_no - 1 }, (_, index) => resultFor(index + 1)),
    );
    expect(view.last_yield.text).toBe(`Give result ${view.step_no}.`);
    expect(await world.json(['verify', view.instance_id])).toMatchObject({ ok: true });
  }
});

it('gives each step exactly one winner when two servers race on all of them', async () => {
  const world = createWorld();
  world.program('collect', collect);
  const servers = await Promise.all([world.server(), world.server()]);
  // Both make the database at once, too.
  const [started] = await Promise.all(servers.map((server) => server.start('collect', { steps: 200 })));
  const winners = [];
  let view = started;
  while (view.state === 'awaiting_result') {
    const order = view.step_no % 2 ? [0, 1] : [1, 0];
    const replies = await Promise.all(order.map((index) => servers[index].next(view, index)));
    const won = replies.findIndex(({ error }) => !error);
    view = replies[won];
    expect(replies[1 - won]).toMatchObject({
      error: view.state === 'completed' ? expect.stringMatching(/OutOfSync|TerminalError/) : 'OutOfSync',
      current: view,
    });
    winners.push(order[won]);
  }

  expect(view.last_yield.summary.results).toEqual(winners);
  expect(winners).toHaveLength(200);
  expect(new Set(winners).size).toBe(2);
});
