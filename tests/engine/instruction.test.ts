import { describe, expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';
import { collect, oneStep } from '../support/machines.js';

const count = { type: 'object', properties: { n: { type: 'integer' }, tag: { enum: ['a', 'b'] } }, required: ['n'] };
const ask = (options, input = {}) =>
  createHarness().start(oneStep(`instruction(${JSON.stringify(options)})`), { input: { text: 'Count.', ...input } });

it('shows the instruction with its options, and never the context', async () => {
  const progress = { current: 1, of: 2, label: 'counting' };
  const run = await ask({ schema: count, timeoutMinutes: 2, agent: 'counter' }, { progress });

  expect(run.first).toEqual({
    instance_id: run.id,
    program: 'program1',
    state: 'awaiting_result',
    step_no: 1,
    last_yield: {
      kind: 'instruction',
      step_no: 1,
      text: 'Count.',
      expect_schema: count,
      on_invalid: 'retry',
      timeout_minutes: 2,
      agent: 'counter',
    },
    yielded_at: '2030-01-01T00:00:00.000Z',
    progress_hint: progress,
    waiting_for: [{ type: 'event', event: 'leave', data_schema: {} }],
  });
});

it('reissues a refused instruction under a new number, with every problem and its path', async () => {
  const run = await ask({ schema: count });

  expect((await run.answer({ tag: 'c' })).last_yield).toMatchObject({
    step_no: 2,
    text: 'Count.',
    validation_error: '/n: is required; /tag: must be one of ["a","b"]',
  });
  expect(await run.answer({ n: 1 }, 1)).toMatchObject({ error: 'OutOfSync', current: { step_no: 2 } });
  expect(await run.answer({ n: 1, extra: true }, 2)).toMatchObject({
    state: 'completed',
    step_no: 2,
    last_yield: { kind: 'done', summary: { output: { n: 1, extra: true } } },
  });
  expect(await run.answer({ n: 1 }, 2)).toMatchObject({ error: 'TerminalError' });
});

it('aborts the run on a refused result when onInvalid says so', async () => {
  const run = await ask({ schema: count, onInvalid: 'abort' });

  expect(await run.answer({})).toMatchObject({
    state: 'aborted',
    last_yield: { kind: 'abort', reason: expect.stringContaining('/n: is required') },
  });
});

it('goes to onError when the attempts run out', async () => {
  const run = await ask({ schema: count, maxAttempts: 2 });

  expect(await run.answer({})).toMatchObject({ state: 'awaiting_result' });
  expect((await run.answer({})).last_yield.summary.error).toMatchObject({ reason: 'attempts' });
});

it("goes to onError with the agent's reason", async () => {
  const run = await ask({});

  expect((await run.giveUp('No disk.')).last_yield.summary).toEqual({
    error: { message: 'No disk.', reason: 'agent' },
  });
});

it('fails the run on a step error that nothing handles, and keeps the reply and the last good state', async () => {
  const run = await createHarness().start(collect);
  await run.answer('kept');

  expect((await run.giveUp('No disk.')).last_yield).toMatchObject({
    kind: 'error',
    type: 'StepError',
    message: expect.stringMatching(/"asking".*onError.*No disk\./),
  });
  expect((await run.entries('error'))[0].event.error).toBe('No disk.');
  expect((await run.context()).results).toEqual(['kept']);
});

it("lets the input replace the options' schema and agent", async () => {
  const run = await ask({ schema: count, agent: 'a' }, { schema: { type: 'boolean' }, agent: 'b' });

  expect(run.first.last_yield).toMatchObject({ expect_schema: { type: 'boolean' }, agent: 'b' });
  expect((await run.answer(false)).last_yield.summary).toEqual({ output: false });
});

it.each([
  [count, '{"n": 2}', { n: 2 }],
  [{ type: 'number' }, '2', 2],
  [{ type: 'string' }, '{"n": 2}', '{"n": 2}'],
  [undefined, null, null],
])('under the schema %j takes the result %j as %j', async (schema, result, output) => {
  const run = await ask({ schema });

  expect((await run.answer(result)).last_yield.summary).toEqual({ output });
});

describe('schemas', () => {
  const draft7 = 'http://json-schema.org/draft-07/schema#';
  it.each([
    [{ $schema: draft7, items: [{ type: 'string' }], additionalItems: false }, ['a', 'b'], ['a']],
    [{ items: [{ type: 'string' }] }, [1], ['a']],
    [{ $schema: 'https://json-schema.org/draft/2019-09/schema', dependentRequired: { a: ['b'] } }, { a: 1 }, {}],
    [{ $schema: 'https://json-schema.org/draft/2020-12/schema', prefixItems: [{ const: 1 }] }, [2], [1]],
    [{ $id: 'same', $defs: { n: { type: 'null' } }, $ref: '#/$defs/n' }, 1, null],
    [{ $id: 'same', type: 'string', format: 'date', 'x-note': 1, id: 'old' }, 'soon', '2030-01-01'],
    [{ type: 'string', format: 'no-such-format', pattern: '^a\\-b$' }, 'ab', 'a-b'],
    [{ $async: true, type: 'number' }, true, 1],
    [{ type: 'object', required: ['constructor'] }, {}, { constructor: 1 }],
  ])('%j refuses %j and takes %j', async (schema, bad, good) => {
    const run = await ask({ schema });

    expect((await run.answer(bad)).last_yield.validation_error).toBeDefined();
    expect((await run.answer(good)).state).toBe('completed');
  });
});

it.each([
  [{ schema: { type: 'objekt' } }, {}, /invalid schema.*\/type/],
  [{ schema: { $ref: '#/nowhere' } }, {}, /invalid schema.*nowhere/],
  [{ onInvalid: 'ignore' }, {}, /onInvalid/],
  [{ shema: {} }, {}, /no option "shema"/],
  [{}, { text: 7 }, /has no text/],
])('fails the run on the options %j with the input %j, naming the state', async (options, input, message) => {
  const { last_yield } = (await ask(options, input)).first;

  expect(last_yield).toMatchObject({ type: 'InvalidStep', message: expect.stringMatching(message) });
  expect(last_yield.message).toContain('"working"');
});

it.each([
  [{ reason: 'From the output.' }, 'From the output.'],
  [{}, 'From the state.'],
])('aborts in a final state tagged abort, with the output %j', async (output, reason) => {
  const machine = ({ createMachine }) =>
    createMachine({
      context: ({ input }) => input,
      initial: 'stopped',
      states: { stopped: { type: 'final', tags: 'abort', description: 'From the state.' } },
      output: ({ context }) => context,
    });

  expect((await createHarness().start(machine, output)).first).toMatchObject({
    state: 'aborted',
    last_yield: { reason },
  });
});
