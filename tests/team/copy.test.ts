import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { reply } from '../../src/runs/answer.js';
import { copyRuns } from '../../src/runs/copy/copyRuns.js';
import { history } from '../../src/runs/journal/readJournal.js';
import { close, resume } from '../../src/runs/lifecycle.js';
import { Service } from '../../src/runs/Service.js';
import { start } from '../../src/runs/start.js';
import { viewOf } from '../../src/runs/view/view.js';
import { settle } from '../../src/runs/waiting/settle.js';
import { caller } from '../support/caller.js';
import { awkwardText, collect, node, oneStep } from '../support/machines.js';
import { freshDatabase } from '../support/postgres.js';
import { sql } from '../support/postgresServer.js';
import { createQuickHarness } from '../support/quickWorld.js';

/** A harness on SQLite, with a service on its file and one on PostgreSQL. */
async function twoStores() {
  const url = await freshDatabase();
  const harness = createQuickHarness({ databaseUrl: '' });
  const { project, catalog, clock } = await harness.withService((service) => service);
  const [laptop, team] = [undefined, url].map((databaseUrl) => {
    const service = new Service({ project: { ...project, databaseUrl }, catalog, clock });
    harness.onCleanup(() => service.close());
    return service;
  });
  async function copy(from = laptop, to = team) {
    const outcomes = {};
    for await (const { instance_id, outcome } of copyRuns(from.store, to.store)) outcomes[instance_id] = outcome;
    return outcomes;
  }
  return { url, harness, laptop, team, copy };
}

async function contentsOf({ store }) {
  const runs = [];
  for (const { ordinal: _, ...row } of (await store.listRuns({ limit: 99 })).runs) {
    const { id, seq } = row;
    const parts = [store.readJournal(id, 0, seq), store.readSnapshot(id, seq), store.listEffects(id)];
    runs.push([row, ...(await Promise.all(parts))]);
  }
  return runs;
}

it('takes every kind of run to PostgreSQL and back to a new file, as it was', async () => {
  const { url, harness, laptop, team } = await twoStores();
  const long = await harness.start(collect, { steps: 9 });
  for (const result of [awkwardText, 'x'.repeat(40_000), 'three']) await long.answer(result);
  long.edit(`// Edited.\n${harness.read(join(harness.programs, 'program1.ts')).replace('Give', 'Send')}`);
  expect((await long.migrate()).last_yield.kind).toBe('instruction');
  const nested = await harness.start(oneStep('program()'), { input: { name: 'hello' } });
  await nested.answer({ message: 'Hi' });
  const timed = await harness.start(({ createMachine }) =>
    createMachine({ initial: 'a', states: { a: { after: { 60000: 'b' } }, b: { type: 'final' } } }),
  );
  await (await long.fork(2)).close();
  const deleted = await harness.start('hello');
  await close(laptop, deleted.id, true, caller);

  const there = await harness.json(['copy', '--to', url]);
  expect(there).toMatchObject({ ok: true, notice: expect.stringContaining('2 runs are now open in both') });
  expect(there.runs.map(({ state }) => state)).toEqual(['open', 'ended', 'open', 'closed', 'deleted']);
  expect(JSON.stringify(there)).not.toContain(new URL(url).password);
  expect(await contentsOf(team)).toEqual(await contentsOf(laptop));
  expect(await sql(url, 'SELECT key FROM stepchart_queue.jobs')).toEqual([{ key: `timer:${timed.id}` }]);

  const stateFolder = join(harness.root, 'restored');
  const backup = await harness.json(['backup', join(stateFolder, 'stepchart.db')], {
    env: { STEPCHART_DATABASE_URL: url },
  });
  const restored = new Service({ project: { ...laptop.project, stateFolder } });
  harness.onCleanup(() => restored.close());
  expect([backup.ok, await contentsOf(restored)]).toEqual([true, await contentsOf(laptop)]);
  expect(await restored.store.readDeletion(deleted.id)).toEqual(await laptop.store.readDeletion(deleted.id));
});

it('carries over what is new, either way, and refuses only a run that went two ways or is damaged', async () => {
  const { url, harness, laptop, team, copy } = await twoStores();
  harness.program('collect', collect);
  const runs = [];
  for (let count = 0; count < 6; count++) runs.push(await harness.start('collect', { steps: 9 }));
  const [same, behind, ahead, split, pruned, dropped] = runs;
  await copy();
  for (const run of [behind, behind, split]) await run.answer('on the laptop');
  for (const { id } of [ahead, split]) await reply(team, id, 1, { result: 'in the team' }, caller);
  await Promise.all([close(laptop, pruned.id, true, caller), close(team, dropped.id, true, caller)]);
  const damaged = await harness.start('collect', { steps: 9 });
  for (const result of [1, 2]) await damaged.answer(result);
  harness.sql("UPDATE journal SET caller = '{}' WHERE run_id = ? AND seq = 3", damaged.id);

  const { code, stdout } = await harness.cli(['copy', '--from', harness.stateFolder], {
    env: { STEPCHART_DATABASE_URL: url },
  });
  expect([code, stdout]).toEqual([1, expect.stringContaining('1 extended, 1 unchanged, 3 skipped, 2 refused')]);
  expect(stdout).toMatch(
    new RegExp(`Refused ${split.id} .* different ways.*\\n(.*\\n)*Refused ${damaged.id} .* entry 3`),
  );
  expect(await team.store.readJournalRange(damaged.id)).toBeUndefined();
  expect(await team.store.readRun(pruned.id)).toBeDefined();
  expect(await copy(team, laptop)).toMatchObject({ [same.id]: 'unchanged', [ahead.id]: 'extended' });
  for (const { id } of [behind, ahead]) expect(await history(team, id)).toEqual(await history(laptop, id));
});

it('runs a waiting command in the target, but not one that the source may have started', async () => {
  const { harness, laptop, team, copy } = await twoStores();
  const program = await laptop.catalog.open(harness.program('deploy', oneStep('command()')));
  const begin = (name) => start(laptop, program, { input: { argv: node(`fs.writeFileSync('${name}', '')`) } }, caller);
  const claim = async ({ id }) => {
    const [effect] = await laptop.store.listEffects(id);
    await laptop.store.claimEffect({ runId: id, effectId: effect.id, owner: 'a server that died' }, 1);
  };
  const runs = [await begin('waiting'), await begin('before'), await begin('between')];
  await claim(runs[1]);
  await copy();
  await claim(runs[2]);
  await copy();

  expect((await team.effects.listUnclaimed()).sort()).toEqual(runs.map(({ id }) => id).sort());
  const ends = [];
  for (const run of runs) ends.push(viewOf(team, await settle(team, run)).last_yield.summary.error?.reason);
  expect(ends).toEqual([undefined, 'interrupted', 'interrupted']);
  expect(['waiting', 'before', 'between'].map(harness.read)).toEqual(['', undefined, undefined]);
  await copy(team, laptop);
  expect(await laptop.store.listEffects(runs[0].id)).toEqual([]);
});

it('gives a run from SQLite a host when it is resumed here, and takes it away again on SQLite', async () => {
  const { harness, laptop, team, copy } = await twoStores();
  const { id } = await harness.start('hello');
  await copy();

  expect((await resume(team, id, caller, { here: true })).snapshot.host).toBe(team.project.host);
  await copy(team, laptop);
  expect((await resume(laptop, id, caller, { here: true })).snapshot).not.toHaveProperty('host');
});

it('refuses a store that is not one, and never shows a password', async () => {
  const { url, harness } = await twoStores();
  await harness.start('hello');
  writeFileSync(join(harness.folder, 'notes.db'), 'not a database, though long enough for one'.repeat(9));
  const { host, pathname } = new URL(url);
  const cases = [
    [['--to', `postgres://stepchart:hunter2@${host}${pathname}`], 'password in --to'],
    [['--to', `postgres:/stepchart:hunter2@${host}`], '--to must begin with postgres://'],
    [['--to', 'x.db', `postgres://stepchart:hunter2@${host}`], 'no id of a run'],
    [['--from', 'missing.db'], 'to copy from'],
    [['--to', 'notes.db'], 'notes.db'],
    [['--to', harness.stateFolder], 'are both'],
    [['ffffffffffffffff', '--to', 'x.db'], 'no run ffff'],
  ];
  for (const [args, cause] of cases) {
    const { code, stdout, stderr } = await harness.cli(['copy', ...args]);
    expect([code, stderr]).toEqual([1, expect.stringContaining(cause)]);
    expect(stdout + stderr).not.toContain('hunter2');
  }

  expect(['missing.db', 'x.db'].some((name) => existsSync(join(harness.folder, name)))).toBe(false);
});
