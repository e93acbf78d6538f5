import { expect, it } from 'vitest';
import { createHarness, minutes } from '../support/harness.js';

const deadline = ({ createMachine, instruction }) =>
  createMachine({
    context: ({ input }) => input,
    initial: 'working',
    states: {
      working: { invoke: { src: instruction(), input: { text: 'Work.' }, onDone: 'done' }, after: { limit: 'late' } },
      late: { type: 'final', tags: 'abort' },
      done: { type: 'final' },
    },
  }).provide({ delays: { limit: ({ context }) => context.ms ?? 30 * 60_000 } });

it('fires an overdue timer once after a restart', async () => {
  const harness = createHarness();
  const run = await harness.start(deadline);
  expect(run.first.waiting_for).toEqual([{ type: 'timer', due_at: '2030-01-01T00:30:00.000Z' }]);
  harness.advance(minutes(31));

  expect(await run.view()).toMatchObject({ state: 'aborted' });
  await run.view();
  expect(await run.entries('timer')).toMatchObject([{ withdrawn: [{ step: 1 }] }]);
});

it('answers a result that comes after its deadline with OutOfSync', async () => {
  const harness = createHarness();
  const run = await harness.start(deadline);
  harness.advance(minutes(30));

  expect(await run.answer({}, 1)).toMatchObject({ error: 'OutOfSync', current: { state: 'aborted' } });
});

it('fires overdue timers in due order, and a repeating one only once', async () => {
  const harness = createHarness();
  const run = await harness.start(({ createMachine, assign }) => {
    const note = (name) => assign({ fired: ({ context }) => [...context.fired, name] });
    return createMachine({
      context: { fired: [] },
      type: 'parallel',
      states: {
        slow: { after: { 3000: { actions: note('slow') } } },
        quick: { after: { 1000: { actions: note('quick') } } },
        ticking: {
          initial: 'on',
          states: { on: { after: { 2000: { target: 'on', reenter: true, actions: note('tick') } } } },
        },
      },
    });
  });
  harness.advance(minutes(60));

  expect(await run.view()).toMatchObject({ state: 'waiting', last_yield: { kind: 'waiting' } });
  expect((await run.context()).fired).toEqual(['quick', 'tick', 'slow']);
});

it("keeps the journal's order, and fires once, when the clock goes back", async () => {
  const harness = createHarness();
  const run = await harness.start(deadline);
  harness.advance(-minutes(600));
  await run.close();
  expect((await run.resume()).state).toBe('awaiting_result');
  harness.advance(minutes(631));
  await run.view();
  harness.advance(-minutes(600));
  await run.view();

  const entries = await run.entries();
  expect(entries.map(({ type }) => type)).toEqual(['start', 'close', 'resume', 'timer']);
  expect(entries.map(({ at }) => at)).toEqual(entries.map(({ at }) => at).sort());
});

it('holds the timers of a closed run until it is resumed', async () => {
  const harness = createHarness();
  const run = await harness.start(deadline);
  await run.close();
  harness.advance(minutes(31));

  expect(await run.view()).toMatchObject({ state: 'awaiting_result', closed: true });
  expect((await run.resume()).state).toBe('aborted');
});

it('fails an endless chain of timers that have no delay', async () => {
  const run = await createHarness().start(({ createMachine }) =>
    createMachine({ initial: 'a', states: { a: { after: { 0: { target: 'a', reenter: true } } } } }),
  );

  expect(run.first.last_yield).toMatchObject({ type: 'Runaway' });
});

it('takes a delay that no Date can hold', async () => {
  expect((await createHarness().start(deadline, { ms: 1e300 })).first.state).toBe('awaiting_result');
});

it('fires in a live server without a call, even for a run that another process started', async () => {
  const harness = createHarness();
  harness.program('deadline', deadline);
  await harness.server();
  const { instance_id } = await harness.json(['start', 'deadline', '--param', 'ms=1500']);

  await expect
    .poll(() => harness.sql('SELECT status FROM runs WHERE id = ?', instance_id))
    .toEqual([{ status: 'aborted' }]);
  const [started, fired] = harness.sql('SELECT at FROM journal ORDER BY seq').map(({ at }) => Date.parse(at));
  expect(fired).toBeGreaterThan(started);
});
