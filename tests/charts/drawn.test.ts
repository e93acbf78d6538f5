import { expect, it } from 'vitest';
import { offered, readChart, startChart } from './support.js';

const end = { type: 'final' };
const NONE = 'none of these';
const chart = (states, rest = {}) => ({ initial: Object.keys(states)[0], states, ...rest });
const choose = (run, event, step) => run.answer({ event }, step);

it("offers a leaf's and its ancestors' events, but none that is raised or comes from outside", async () => {
  const a = {
    entry: { type: 'raise', params: { event: 'INNER' } },
    on: { GO: 'end', INNER: {}, OUTER: 'end', HELP: null },
  };
  const run = await startChart(
    chart({ a, end }, { meta: { events: { OUTER: {} } }, on: { QUIT: '.end', HELP: '.end' } }),
  );

  expect(offered(run.first)).toEqual(['GO', 'QUIT']);
});

it('asks again after a self-transition, and keeps the timer', async () => {
  const run = await startChart(chart({ a: { on: { AGAIN: 'a' }, after: { 1000: 'end' } }, end }));
  run.harness.advance(600);
  expect(await choose(run, 'AGAIN')).toMatchObject({ state: 'awaiting_result', step_no: 2 });
  run.harness.advance(400);
  expect((await run.view()).state).toBe('completed');
});

it('lets every region hear a chosen event', async () => {
  const region = chart({ a: { on: { GO: 'end' } }, end });
  const run = await startChart({ type: 'parallel', states: { left: region, right: region } });

  expect(run.first.pending_total).toBe(2);
  expect((await choose(run, 'GO')).state).toBe('completed');
});

it('asks about prose on always, after and onDone, until one holds', async () => {
  const when = (guard, target) => ({ guard, target });
  const run = await startChart(
    chart({
      a: { always: when('it is warm', 'b') },
      b: { after: { 10: when('it is late', 'c') } },
      c: { ...chart({ end }), onDone: [when('context.user is happy', 'a'), 'end'] },
      end,
    }),
  );

  expect(offered(await choose(run, NONE))).toEqual(['it is warm', NONE]);
  expect((await choose(run, 'it is warm')).state).toBe('waiting');
  run.harness.advance(10);
  expect(offered(await choose(run, NONE))).toEqual(['it is late', NONE]);
  expect(offered(await choose(run, 'it is late'))).toEqual(['context.user is happy', NONE]);
  expect((await choose(run, NONE)).state).toBe('completed');
});

it("keeps a step's result across the question on its onDone", async () => {
  const onDone = {
    guard: 'looks fine',
    target: 'end',
    actions: { type: 'assign', params: { n: '{{ event.output.n }}' } },
  };
  const a = { invoke: { src: 'instruction', input: { text: 'Count.' }, onDone } };
  const run = await startChart(
    chart({ a, end: { ...end, meta: { requires: 'a' } } }, { output: ['{{ context.n }}', '{{ steps.a.n }}'] }),
  );
  await run.answer({ n: 3 });

  expect((await choose(run, 'looks fine')).last_yield.summary).toEqual([3, 3]);
});

it.each([
  ['done', 'completed'],
  ['error', 'aborted'],
  ['SKIP', 'failed'],
])('takes %s from an unknown actor, and counts only its success at a gate', async (event, state) => {
  const a = { invoke: { src: 'charge', onDone: 'end', onError: 'bad' }, on: { SKIP: 'end' } };
  const run = await startChart(chart({ a, end: { ...end, meta: { requires: 'a' } }, bad: { ...end, tags: 'abort' } }));

  expect(offered(run.first)).toEqual(['done', 'error', 'SKIP']);
  expect((await choose(run, event)).state).toBe(state);
});

it('offers the events of a state whose step leads nowhere, and of a final state that nothing waits for', async () => {
  const a = { invoke: { src: 'instruction', input: { text: 'Work.' } }, on: { NEXT: 'b' } };
  const run = await startChart(chart({ a, b: { ...chart({ end }), on: { LAST: 'end' } }, end }));

  expect(offered(await run.answer())).toEqual(['NEXT']);
  expect(offered(await choose(run, 'NEXT'))).toEqual(['LAST']);
});

it("reads XState 4's syntax, and waits where a drawing ends", async () => {
  const run = await startChart({
    key: 'old',
    initial: 'form',
    states: {
      form: {
        ...chart({
          one: { on: { GO: { two: { cond: 'ready' } } } },
          two: { after: { PAUSE: '#old.v1.0' } },
          back: { history: true },
        }),
        on: { HELP: 'help' },
      },
      help: { onEntry: 'show', on: { '': 'form.back' } },
      'v1.0': {},
    },
  });
  await choose(run, 'GO [ready]');

  expect(offered(await choose(run, 'HELP'))).toEqual(['after PAUSE', 'HELP']);
  expect(await choose(run, 'after PAUSE')).toMatchObject({ program: 'old', state: 'waiting' });
});

it('warns once of each thing that was only drawn', async () => {
  const drawing = chart({
    a: { entry: 'beep', on: { GO: { guard: 'ok', target: 'b' } } },
    b: { invoke: { src: 'work' }, after: { LONG: 'a' } },
  });
  const { program } = await readChart(JSON.stringify(drawing), 'chart.json');

  expect(
    program.source
      .findings()
      .map(({ code, state = '' }) => `${code} ${state}`)
      .sort(),
  ).toEqual(['DrawnAction a', 'DrawnActor b', 'DrawnChoice a', 'DrawnDelay b', 'DrawnGuard a', 'NoFinalState ']);
});

it('gives an outside event to a region once, although another asks about it', async () => {
  const asking = chart({ a: { on: { TICK: { guard: 'it matters', target: 'end' } } }, end });
  const counting = chart({ one: { on: { TICK: 'two' } }, two: { on: { TICK: 'end' } }, end });
  const run = await startChart({ type: 'parallel', meta: { events: { TICK: {} } }, states: { asking, counting } });
  await run.send('TICK');

  expect((await choose(run, 'it matters')).state).toBe('waiting');
  expect((await run.send('TICK')).state).toBe('completed');
});
