import { expect, it } from 'vitest';
import { createHarness, minutes } from '../support/harness.js';

it('takes parallel steps in any order, and joins when both are done', async () => {
  const run = await createHarness().start(({ createMachine, assign, instruction }) => {
    const region = (name) => ({
      initial: 'asking',
      states: {
        asking: {
          invoke: {
            src: instruction(),
            input: { text: name },
            onDone: { target: 'done', actions: assign({ [name]: ({ event }) => event.output }) },
          },
        },
        done: { type: 'final' },
      },
    });
    return createMachine({
      type: 'parallel',
      states: { left: region('left'), right: region('right') },
      output: ({ context }) => context,
    });
  });

  expect(run.first).toMatchObject({
    last_yield: { step_no: 1, text: 'left' },
    also_pending: [{ kind: 'instruction', step_no: 2, text: 'right' }],
    pending_total: 2,
  });
  expect(await run.answer('R', 2)).toMatchObject({ state: 'awaiting_result', step_no: 1 });
  expect(await run.answer('L', 1)).toMatchObject({ step_no: 2, last_yield: { summary: { left: 'L', right: 'R' } } });
});

it('returns to a history state, in a machine whose id has dots', async () => {
  const run = await createHarness().start(({ setup, instruction }) => {
    const ask = (text, onDone) => ({ invoke: { src: 'ask', input: { text }, onDone } });
    return setup({ actors: { ask: instruction() } }).createMachine({
      id: 'docs.audit',
      meta: { events: { pause: {} } },
      initial: 'working',
      states: {
        working: {
          initial: 'one',
          states: { one: ask('One.', 'two'), two: ask('Two.', 'one'), back: { type: 'history' } },
          on: { pause: 'paused' },
        },
        paused: ask('Paused.', 'working.back'),
      },
    });
  });
  await run.answer();

  expect((await run.send('pause')).last_yield.text).toBe('Paused.');
  expect((await run.answer()).last_yield).toMatchObject({ step_no: 4, text: 'Two.' });
});

it('keeps actors that are held in the context, parents included, and delivers delayed events between them', async () => {
  const harness = createHarness();
  const run = await harness.start(({ setup, createMachine, instruction, sendTo }) => {
    const worker = createMachine({
      context: ({ input }) => input,
      initial: 'idle',
      states: {
        idle: { on: { go: 'asking' } },
        asking: {
          invoke: {
            src: instruction(),
            input: { text: 'Work.' },
            onDone: { actions: sendTo(({ context }) => context.boss, { type: 'worked' }, { delay: 60_000 }) },
          },
        },
      },
    });
    return setup({ actors: { worker } }).createMachine({
      context: ({ spawn, self }) => ({ worker: spawn('worker', { input: { boss: self } }) }),
      initial: 'waiting',
      states: {
        waiting: {
          after: { 60000: { actions: sendTo(({ context }) => context.worker, { type: 'go' }) } },
          on: { worked: 'done' },
        },
        done: { type: 'final' },
      },
    });
  });
  harness.advance(minutes(1));

  expect((await run.view()).last_yield.text).toBe('Work.');
  expect((await run.answer()).state).toBe('waiting');
  harness.advance(minutes(1));
  expect((await run.view()).state).toBe('completed');
});

it('keeps the state of a fromTransition actor', async () => {
  const run = await createHarness().start(({ createMachine, fromTransition, instruction, sendTo }) =>
    createMachine({
      invoke: { id: 'counter', src: fromTransition(({ n }) => ({ n: n + 1 }), { n: 0 }) },
      initial: 'asking',
      states: {
        asking: {
          invoke: {
            src: instruction(),
            input: { text: 'Again.' },
            onDone: { target: 'asking', reenter: true, actions: sendTo('counter', { type: 'add' }) },
          },
        },
      },
    }),
  );
  await run.answer();
  await run.answer();

  expect((await run.snapshot()).state.root.children.counter.snapshot.context).toEqual({ n: 2 });
});

it('takes numbers as the ids of children and delayed events, and cancels nothing for a missing id', async () => {
  const harness = createHarness();
  const run = await harness.start(({ setup, assign, cancel, raise, spawnChild, instruction }) =>
    setup({ actors: { ask: instruction() } }).createMachine({
      context: { heard: [] },
      entry: [
        spawnChild('ask', { id: 7, input: { text: 'Seventh' } }),
        raise({ type: 'numbered' }, { delay: 10, id: 1 }),
        raise({ type: 'unnamed' }, { delay: 20 }),
      ],
      on: {
        'xstate.done.actor.7': { actions: [cancel('1'), cancel(({ context }) => context.missing)] },
        '*': { actions: assign({ heard: ({ context, event }) => [...context.heard, event.type] }) },
      },
      after: { 1000: {} },
    }),
  );
  await run.answer();
  harness.advance(30);

  expect((await run.view()).state).toBe('waiting');
  expect(await run.context()).toEqual({ heard: ['unnamed'] });
});
