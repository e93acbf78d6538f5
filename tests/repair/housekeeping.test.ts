import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { minutes } from '../support/harness.js';
import { collect } from '../support/machines.js';
import { createQuickHarness, createQuickWorld } from '../support/quickWorld.js';
import { createWorld } from '../support/world.js';

describe('fork', () => {
  it('goes on from an earlier step on the same program, and leaves the first run alone', async () => {
    const harness = createQuickHarness();
    const run = await harness.start(collect, { steps: 3 });
    for (const result of ['a', 'b', 'c']) await run.answer(result);
    run.edit('broken(');
    const before = await run.verify();
    const fork = await run.fork(2);

    expect(fork.first).toMatchObject({ state: 'awaiting_result', step_no: 2 });
    await fork.answer('x');
    expect((await fork.answer('y')).last_yield.summary.results).toEqual(['a', 'x', 'y']);
    expect(await run.verify()).toEqual(before);
    await harness.cli(['close', run.id, '--delete-log']);
    expect(await harness.json(['verify', fork.id])).toMatchObject({ ok: true, entries: 3 });
    expect(await harness.json(['fork', fork.id, '--at', '9'])).toMatchObject({
      error: 'InvalidArgument',
      message: expect.stringContaining('2 to 3'),
    });
  });

  it('gives a timer the time that it had left', async () => {
    const harness = createQuickHarness();
    const run = await harness.start(({ createMachine, instruction }) =>
      createMachine({
        initial: 'a',
        states: {
          a: { invoke: { src: instruction(), input: { text: 'Go.' } }, after: { 60000: 'b' } },
          b: { type: 'final' },
        },
      }),
    );
    harness.advance(minutes(10));

    expect((await run.fork(1)).first.waiting_for).toEqual([{ type: 'timer', due_at: '2030-01-01T00:11:00.000Z' }]);
  });
});

it('backs up a database that is being written, privately, and replaces no file', async () => {
  const world = createWorld();
  world.program('collect', collect);
  const server = await world.server();
  let view = await server.start('collect', { steps: 1e9 });
  view = await server.next(view, 'before the backup');
  const file = join(world.root, "it's a copy", 'stepchart.db');
  let reply = null;
  const backingUp = world.json(['backup', file]).then((value) => {
    reply = value;
  });
  while (!reply) view = await server.next(view, 'more');
  await backingUp;

  expect(statSync(file).mode & 0o777).toBe(0o600);
  const verified = await world.json(['verify', view.instance_id], {
    env: { AGENT_SEQUENCER_STATE_DIR: join(file, '..'), STEPCHART_DATABASE_URL: '' },
  });
  expect(verified.ok).toBe(true);
  expect(verified.entries).toBeGreaterThan(1);
  expect(await world.json(['backup', file])).toMatchObject({ error: 'InvalidArgument' });
});

it('prunes only ended runs that are old enough, and only after a yes', async () => {
  const harness = createQuickHarness();
  harness.advance(Date.now() - Date.parse('2030-01-01T00:00:00Z') - minutes(60 * 24 * 40));
  const [old, open] = [await harness.start('hello'), await harness.start('hello')];
  await old.answer({ message: 'Hi' });
  harness.advance(minutes(60 * 24 * 39));
  const recent = await harness.start('hello');
  await recent.cancel();
  const left = () => harness.sql('SELECT id FROM runs ORDER BY ordinal').map(({ id }) => id);
  const answering = (answer) => ({
    onSpawn: (child) => child.stdout.on('data', (text) => text.includes('[y/N]') && child.stdin.write(answer)),
  });

  expect(await harness.json(['prune', '--dry-run'])).toMatchObject({ dry_run: true, runs: [{ instance_id: old.id }] });
  expect(await harness.json(['prune'])).toMatchObject({ ok: false, message: expect.stringContaining('--yes') });
  expect((await harness.terminal(['prune'], answering('\n'))).code).toBe(1);
  expect(left()).toEqual([old.id, open.id, recent.id]);
  expect((await harness.terminal(['prune'], answering('y\n'))).code).toBe(0);
  expect(left()).toEqual([open.id, recent.id]);
  await harness.cli(['prune', '--older-than', '12h', '--yes']);
  expect(left()).toEqual([open.id]);
  expect(harness.sql('SELECT run_id FROM deletions')).toHaveLength(2);
});

it('cancels a run for good, and says who did', async () => {
  const world = createQuickWorld();
  const { instance_id } = await world.json(['start', 'hello']);

  expect(await world.json(['cancel', instance_id, '--note', 'Not needed.'])).toMatchObject({
    state: 'aborted',
    last_yield: { reason: expect.stringMatching(/Cancelled by .*: Not needed/) },
  });
  expect((await world.json(['resume', instance_id])).state).toBe('aborted');
  expect(await world.json(['cancel', instance_id])).toMatchObject({ error: 'TerminalError' });
});
