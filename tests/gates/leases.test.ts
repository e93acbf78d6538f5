import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { node, oneStep } from '../support/machines.js';
import { createWorld, isAlive } from '../support/world.js';

/** Notes its own pid and a grandchild's, which leaves the process group and ignores SIGTERM. It ends once "go" exists. */
const family = node(`
  const stubborn = "process.on('SIGTERM', () => {}); require('fs').appendFileSync('pids', process.ppid + ' ' + process.pid + '\\\\n'); setInterval(() => {}, 99)";
  child_process.spawn(process.execPath, ['-e', stubborn], { detached: true, stdio: 'ignore' });
  setInterval(() => { if (fs.existsSync('go')) process.exit(0); }, 20);`);

async function running(step, input = { argv: family }, world = createWorld()) {
  world.program('slow', oneStep(step));
  const server = await world.server();
  const call = server.start('slow', { input }).catch(() => {});
  await expect.poll(() => world.read('pids')).toMatch(/\n/);
  const [{ id }] = world.sql('SELECT id FROM runs');
  const pids = world.read('pids').trim().split(' ');
  world.onCleanup(() => pids.filter(isAlive).map((pid) => process.kill(Number(pid), 'SIGKILL')));
  const untilEnded = () => expect.poll(() => pids.filter(isAlive)).toEqual([]);
  return {
    world,
    server,
    call,
    id,
    view: { instance_id: id },
    pids,
    untilEnded,
    starts: () => world.read('pids').trim().split('\n').length,
  };
}

describe('the whole process tree ends', () => {
  it.each([
    ['the state is left', ({ server, id }) => server.call('send', { instance_id: id, event: 'leave' })],
    ['another process cancels the run', ({ world, id }) => world.cli(['cancel', id])],
    ['the run is closed', ({ server, id }) => server.call('close', { instance_id: id })],
    ['the run is deleted', ({ world, id }) => world.cli(['close', id, '--delete-log'])],
    ['the server is killed', ({ server }) => server.kill()],
    ['the server is stopped', ({ server }) => server.kill('SIGTERM')],
  ])('when %s', async (_, act) => {
    const run = await running('command()');
    expect(run.pids.filter(isAlive)).toHaveLength(2);
    await act(run);

    await run.untilEnded();
  });

  it('at the timeout', async () => {
    const run = await running('command({ timeoutSeconds: 8 })');

    await expect
      .poll(async () => (await run.server.current(run.view)).last_yield.summary?.error.reason)
      .toBe('timeout');
    expect(run.pids.filter(isAlive)).toEqual([]);
  });

  it.each([
    ['cancelled', ({ world, id }) => world.cli(['cancel', id])],
    ['orphaned', ({ server }) => server.kill()],
  ])('when an effect that never yields is %s', async (_, act) => {
    const run = await running("effect({ run() { fs.writeFileSync('pids', process.pid + '\\n'); for (;;); } })");
    expect((await run.server.call('list')).instances).toMatchObject([{ state: 'running' }]);
    await act(run);

    await run.untilEnded();
  });
});

it("aborts an effect's signal when its state is left", async () => {
  const run = await running(`effect({ run: (_, { signal }) => new Promise(() => {
    fs.writeFileSync('pids', process.pid + '\\n');
    signal.onabort = () => fs.writeFileSync('aborted', 'yes');
  }) })`);
  await run.server.call('send', { instance_id: run.id, event: 'leave' });

  await expect.poll(() => run.world.read('aborted')).toBe('yes');
});

describe('when the process that owns a command dies', () => {
  it('another server runs a check again once the lease has run out, without being called', async () => {
    const world = createWorld();
    world.settings({ checks: { test: family } });
    const run = await running('command()', { check: 'test' }, world);
    await world.server();
    await run.server.kill();

    await expect.poll(run.starts).toBe(2);
    expect(run.pids.filter(isAlive)).toEqual([]);
    await world.cli(['cancel', run.id]);
  });

  it('a command without rerun ends as interrupted, and `resume` waits for that', async () => {
    const run = await running('command()');
    await run.server.kill();

    expect((await run.world.json(['resume', run.id])).last_yield.summary.error.reason).toBe('interrupted');
    expect(run.starts()).toBe(1);
  });
});

it('ends the command of a one-shot call at Ctrl-C, and leaves it for the next to take', async () => {
  const world = createWorld();
  world.program('slow', oneStep('command({ rerun: true })'));
  const children = [];
  const call = world.json(['start', 'slow', '--params', JSON.stringify({ input: { argv: family } })], {
    onSpawn: (child) => children.push(child),
  });
  await expect.poll(() => world.read('pids')).toMatch(/\n/);
  children[0].kill('SIGINT');

  expect(await call).toMatchObject({ state: 'running' });
  expect(world.read('pids').trim().split(' ').filter(isAlive)).toEqual([]);
  expect(world.sql('SELECT owner, attempts FROM effects')).toEqual([{ owner: null, attempts: 1 }]);
});

it('leaves a command alone while other servers start and stop, for longer than a lease', async () => {
  const run = await running('command({ rerun: true })');
  const [stopping, staying] = [await run.world.server(), await run.world.server()];
  await stopping.current(run.view, 0);
  await stopping.kill('SIGTERM');
  const progress = [];
  const view = await staying.call(
    'current',
    { ...run.view, wait_seconds: 12 },
    { onprogress: (note) => progress.push(note) },
  );

  expect(view).toMatchObject({
    state: 'running',
    last_yield: { kind: 'waiting' },
    waiting_for: [{ type: 'effect', kind: 'command' }, {}],
  });
  expect(progress[0]).toMatchObject({ message: 'Waiting for the command in working' });
  expect(run.starts()).toBe(1);
  run.world.write('go', '');
  expect((await staying.current(run.view, 30)).last_yield.summary.output.exitCode).toBe(0);
  expect(await run.call).toMatchObject({ state: expect.stringMatching(/running|completed/) });
});

it("runs a command in the run's workspace, whichever process took the result, and follows it when it moves", async () => {
  const world = createWorld();
  world.program('where', ({ createMachine, command, instruction, assign }) =>
    createMachine({
      initial: 'asking',
      states: {
        asking: {
          invoke: {
            src: instruction(),
            input: ({ context }) => ({ text: `Was in ${context.was}` }),
            onDone: 'looking',
          },
        },
        looking: {
          invoke: {
            src: command(),
            input: { argv: [process.execPath, '-p', 'process.cwd()'] },
            onDone: { target: 'asking', actions: assign({ was: ({ event }) => event.output.stdout.trim() }) },
          },
        },
      },
    }),
  );
  const { instance_id: id } = await world.json(['start', 'where']);
  const next = (step) => world.json(['next', id, '--step', `${step}`, '--result', '{}'], { cwd: world.home });
  expect((await next(1)).last_yield.text).toBe(`Was in ${world.folder}`);

  const moved = join(world.root, 'moved');
  renameSync(world.folder, moved);
  expect(await next(2)).toMatchObject({
    state: 'running',
    last_yield: { text: expect.stringContaining(`stepchart resume ${id} --here`) },
  });
  expect((await world.json(['list', '--all-projects'], { cwd: moved })).instances).toMatchObject([
    { instance_id: id, workspace: world.folder },
  ]);
  expect((await world.json(['resume', id, '--here'], { cwd: moved })).last_yield.text).toBe(`Was in ${moved}`);
  expect((await world.json(['list'], { cwd: moved })).instances).toHaveLength(1);
});
