// The smallest form of each difference that the comparison with XState has found.
import { expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';

it('starts a child machine that takes a transition while its parent is still starting', async () => {
  const run = await createHarness().start(({ fanOut, instruction, setup }) =>
    setup({ actors: { all: fanOut({ each: instruction() }) } }).createMachine({
      initial: 'working',
      states: {
        working: { invoke: { src: 'all', input: { items: [] }, onDone: 'finished' } },
        finished: { type: 'final' },
      },
    }),
  );

  expect(run.first).toMatchObject({ state: 'completed' });
});

it('takes a transition from a state to itself while the machine is still starting', async () => {
  const run = await createHarness().start(({ assign, createMachine }) =>
    createMachine({
      context: { count: 0 },
      initial: 'counting',
      states: {
        counting: {
          always: [
            { guard: ({ context }) => context.count === 3, target: 'finished' },
            { target: 'counting', actions: assign({ count: ({ context }) => context.count + 1 }) },
          ],
        },
        finished: { type: 'final' },
      },
    }),
  );

  expect(run.first).toMatchObject({ state: 'completed' });
});

it('lets a machine stop a child that it stopped at an earlier step', async () => {
  const run = await createHarness().start(({ assign, instruction, setup, stopChild }) => {
    const stopWatcher = stopChild(({ context }) => context.watcher);
    return setup({ actors: { ask: instruction() } }).createMachine({
      entry: assign({ watcher: ({ spawn }) => spawn('ask', { input: { text: 'Watch.' } }) }),
      initial: 'working',
      states: {
        working: { entry: stopWatcher, invoke: { src: 'ask', input: { text: 'Work.' }, onDone: 'finished' } },
        finished: { type: 'final', entry: stopWatcher },
      },
    });
  });

  expect(await run.answer()).toMatchObject({ state: 'completed' });
});

it('restores a run in which an ended child had the systemId that another actor has now', async () => {
  const run = await createHarness().start(({ createMachine, instruction, setup, spawnChild }) => {
    const ask = instruction();
    const worker = setup({ actors: { ask } }).createMachine({
      initial: 'preparing',
      states: {
        preparing: { invoke: { src: 'ask', input: { text: 'Prepare.' }, onDone: 'leading' } },
        leading: { invoke: { src: 'ask', systemId: 'lead', input: { text: 'Lead.' }, onDone: 'finished' } },
        finished: { type: 'final' },
      },
    });
    const brief = createMachine({ initial: 'finished', states: { finished: { type: 'final' } } });
    return setup({ actors: { worker, brief } }).createMachine({
      invoke: { src: 'worker', onDone: '.finished' },
      initial: 'waiting',
      states: {
        waiting: { entry: spawnChild('brief', { id: 'brief', systemId: 'lead' }) },
        finished: { type: 'final' },
      },
    });
  });
  await run.answer();

  expect(await run.answer()).toMatchObject({ state: 'completed' });
});
