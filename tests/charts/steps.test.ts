import { expect, it } from 'vitest';
import { readChart, startChart } from './support.js';

const triage = `
id: triage
meta: { params: { type: object, properties: { report: { type: string } }, required: [report] } }
initial: reading
states:
  reading:
    invoke:
      src: instruction
      input:
        text: "Is this report a bug? {{ params.report }}"
        schema: { type: object, properties: { bug: { type: boolean } }, required: [bug] }
      onDone: [{ guard: event.output.bug == true, target: filed }, { target: dropped }]
  filed: { type: final }
  dropped: { type: final }
output: { bug: "{{ steps.reading.bug }}" }
`;

it.each([
  [true, 'filed'],
  [false, 'dropped'],
])('runs a chart whose guard reads the result %s', async (bug, state) => {
  const run = await startChart(triage, { report: 'It crashes.' });

  expect(run.first.last_yield.text).toBe('Is this report a bug? It crashes.');
  expect((await run.answer({})).last_yield.validation_error).toContain('/bug');
  expect((await run.answer({ bug })).last_yield.summary).toEqual({ bug });
  expect((await run.snapshot()).state.root.states).toContain(state);
});

const withStep = (src, input, rest = {}) => ({
  initial: 'a',
  states: { a: { invoke: { src, input, onDone: 'b', onError: 'b' } }, b: { type: 'final' } },
  output: { a: '{{ steps.a }}' },
  ...rest,
});

it('renders options, but neither a schema nor a value', async () => {
  const input = { text: 'Say {{ params.word }}', timeoutMinutes: '{{ params.n }}', schema: { title: '{{ x }}' } };
  const run = await startChart(withStep('instruction', input), { word: '{{ 1 | plus: 1 }}', n: 5 });

  expect(run.first.last_yield).toMatchObject({
    text: 'Say {{ 1 | plus: 1 }}',
    timeout_minutes: 5,
    expect_schema: input.schema,
  });
  expect((await run.answer('{{ params.n }}')).last_yield.summary).toEqual({ a: '{{ params.n }}' });
});

it.each([
  ['Hello {{ params.nope }}', /undefined variable: params.nope/],
  ['{{ params.constructor }}', /undefined variable/],
  ['{% for i in (1..999999999) %}x{% endfor %}', /limit exceeded/],
  [
    '{% assign a = "x" %}{% for i in (1..60) %}{% capture a %}{{ a }}{{ a }}{% endcapture %}{% endfor %}',
    /limit exceeded/,
  ],
])('fails the run on %s, and names the state', async (text, message) => {
  const { first } = await startChart(withStep('instruction', { text }));

  expect(first.last_yield).toMatchObject({ kind: 'error', message: expect.stringMatching(message) });
  expect(first.last_yield.message).toContain('In state "a", invoke.input.text');
});

it.each([
  ['steps.a and steps.a.ok', 'aborted'],
  ['not steps.a', 'completed'],
  ['params.x == nil', 'completed'],
  ['params.x | default: false', 'aborted'],
  ['{{ params.list contains 2 }}', 'completed'],
  ['params.x == 1', 'failed'],
])('decides the guard %s', async (guard, state) => {
  const chart = withStep('instruction', { text: 'x' }, { initial: 'c', output: {} });
  Object.assign(chart.states, { c: { always: [{ guard, target: 'b' }, 'no'] }, no: { type: 'final', tags: 'abort' } });

  expect((await startChart(chart, { list: [1, 2] })).first.state).toBe(state);
});

it('starts without an optional check, and keeps its error as the result', async () => {
  const { first } = await startChart(withStep('command', { check: 'lint', optional: true }));

  expect(first.last_yield.summary.a).toMatchObject({ failed: true, reason: 'notConfigured' });
});

it('takes items as whole inputs, with a computed concurrency', async () => {
  const input = { each: 'instruction', items: [{ text: 'One' }, { text: 'Two' }], concurrency: '{{ params.n }}' };
  const run = await startChart(withStep('fanOut', input), { n: 1 });

  expect(run.first.pending_total).toBeUndefined();
  expect((await run.answer(1)).last_yield.text).toBe('Two');
});

it('runs a chart as a program step', async () => {
  const { harness } = await startChart(triage, { report: 'x' });
  const run = await startChart(
    withStep('program', { name: 'triage', params: { report: 'y' } }, { id: 'outer' }),
    {},
    harness,
  );

  expect((await run.answer({ bug: true })).last_yield.summary).toEqual({ a: { bug: true } });
});

it('reports a param or a step that no run can have', async () => {
  const { program } = await readChart(
    triage.replace('params.report', 'params.reprot').replace('steps.reading', 'steps.read'),
  );

  expect(program.source.findings()).toMatchObject([
    { code: 'UnknownParam', state: 'reading', at: ['states', 'reading', 'invoke', 'input', 'text'] },
    { code: 'UnknownStep', at: ['output', 'bug'] },
  ]);
});
