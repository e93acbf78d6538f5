import { expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';
import { collect, oneStep } from '../support/machines.js';

const calling = (harness, name, params) => harness.start(oneStep('program()'), { input: { name, params } });

it('runs another program under the same id, with its defaults, and gives its summary', async () => {
  const run = await calling(createHarness(), 'hello');

  expect(run.first).toMatchObject({ instance_id: run.id, step_no: 1, progress_hint: { label: 'greeting 1/1' } });
  expect((await run.answer({ message: 'Hi' })).last_yield.summary.output).toEqual({
    greeted_count: 1,
    greetings: [{ name: 'world', message: 'Hi' }],
  });
  expect(await run.verify()).toMatchObject({ ok: true });
});

it('pins the program when the step starts', async () => {
  const harness = createHarness();
  harness.program('inner', collect);
  harness.program('outer', oneStep('program()'));
  const { instance_id } = await harness.json(['start', 'outer', '--params', '{"input": {"name": "inner"}}']);
  harness.program('inner', 'broken(');

  expect((await harness.json(['next', instance_id, '--step', '1', '--result', '1'])).last_yield.text).toBe(
    'Give result 2.',
  );
});

it.each([
  ['nowhere', {}, /no program named "nowhere"/],
  ['hello', { names: [] }, /\/names/],
])('goes to onError when %s cannot start with %j', async (name, params, message) => {
  const { error } = (await calling(createHarness(), name, params)).first.last_yield.summary;

  expect(error).toMatchObject({ reason: 'notStarted', message: expect.stringMatching(message) });
});

it('goes to onError when the program fails or aborts, and the run goes on', async () => {
  const harness = createHarness();
  harness.program('failing', collect);
  harness.program('strict', oneStep("instruction({ schema: { type: 'number' }, onInvalid: 'abort' })"));
  harness.program('aborting', ({ createMachine }) =>
    createMachine({ initial: 'a', states: { a: { type: 'final', tags: 'abort', description: 'Why.' } } }),
  );
  const errorOf = (view) => view.last_yield.summary.error;

  expect(errorOf(await (await calling(harness, 'failing')).giveUp('No.'))).toEqual({
    reason: 'failed',
    message: 'Program "failing" failed: No.',
  });
  expect(errorOf((await calling(harness, 'aborting')).first)).toEqual({
    reason: 'aborted',
    message: 'Program "aborting" aborted: Why.',
  });
  expect(errorOf(await (await calling(harness, 'strict', { input: { text: 'N?' } })).answer('x'))).toMatchObject({
    reason: 'aborted',
  });
});

it("runs the inner program's effects, and gives it its own events", async () => {
  const harness = createHarness();
  harness.program('inner', ({ createMachine, effect, assign }) =>
    createMachine({
      meta: { events: { go: {} } },
      initial: 'waiting',
      states: {
        waiting: { on: { go: 'working' } },
        working: {
          invoke: {
            src: effect({ run: () => 7 }),
            onDone: { target: 'done', actions: assign({ n: ({ event }) => event.output }) },
          },
        },
        done: { type: 'final' },
      },
      output: ({ context }) => context,
    }),
  );
  const run = await calling(harness, 'inner');

  expect((await run.send('go')).last_yield.summary).toEqual({ output: { n: 7 } });
});

it('withdraws the inner steps when the state is left', async () => {
  const run = await calling(createHarness(), 'hello');

  expect((await run.send('leave')).state).toBe('completed');
  expect(await run.answer({ message: 'late' }, 1)).toMatchObject({ error: 'OutOfSync' });
});

it('stops at eight levels', async () => {
  const harness = createHarness();
  harness.program('again', ({ createMachine, program }) =>
    createMachine({ initial: 'a', states: { a: { invoke: { src: program(), input: { name: 'again' } } } } }),
  );

  expect((await harness.start('again')).first).toMatchObject({
    state: 'failed',
    last_yield: { message: expect.stringContaining('8 levels') },
  });
});
