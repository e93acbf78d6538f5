import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { awkwardText, collect, oneStep } from '../support/machines.js';
import { createQuickWorld } from '../support/quickWorld.js';

async function serving(programs = {}) {
  const world = createQuickWorld();
  for (const [name, machine] of Object.entries(programs)) world.program(name, machine);
  return { world, server: await world.server() };
}

it('takes params, numbers, booleans and results that arrive as text', async () => {
  const { server } = await serving();
  const { instance_id } = await server.call('start', {
    program: 'hello',
    params: '{"names": ["Ada"]}',
    added_by_client: 1,
  });

  expect(
    (await server.call('next', { instance_id, for_step_no: '1', result: '{"message": "Hi"}', error: null })).state,
  ).toBe('completed');
  expect((await server.call('close', { instance_id, delete_log: 'false' })).log_deleted).toBe(false);
});

const refusals = [
  ['start', {}, 'InvalidArgument', /\/program: is required/],
  ['start', { program: 'hello', parameters: {} }, 'InvalidArgument', /did you mean "params"/],
  ['start', { program: 'hello', params: { names: [] } }, 'InvalidParams', /\/names/],
  ['start', { program: 'hello', params: '[1' }, 'InvalidParams', /JSON object/],
  ['next', { instance_id: 'x', for_step_no: 'one', result: 1 }, 'InvalidArgument', /for_step_no/],
  ['next', { instance_id: 'x', for_step_no: 1 }, 'InvalidArgument', /either result/],
  ['next', { instance_id: 'x', for_step_no: 1, result: 1, error: 'and' }, 'InvalidArgument', /not both/],
  ['current', { instance_id: "../' OR 1=1" }, 'NotFound', /sequencer_list/],
  ['close', { instance_id: '..', delete_log: true }, 'NotFound', /sequencer_list/],
  ['list', { filter: 'open' }, 'InvalidArgument', /"active"/],
  ['list', { cursor: 'x' }, 'InvalidArgument', /next_cursor/],
  ['approve', {}, 'InvalidArgument', /no tool/],
];

it('refuses each wrong call with its code and cause, and makes no run', async () => {
  const { server } = await serving();

  for (const [tool, args, error, message] of refusals) {
    const call = `${tool} with ${JSON.stringify(args)}`;
    expect
      .soft(await server.call(tool, args), call)
      .toEqual({ ok: false, error, message: expect.stringMatching(message) });
    expect(await server.call('list'), call).toEqual({ instances: [] });
  }
});

it('lets an agent that lost its id find the run, and go on at the open step', async () => {
  const { world, server } = await serving();
  await server.next(await server.start('hello', { names: ['Ada', 'Grace'] }), { message: 'Hi' });
  await server.kill();

  const next = await world.server();
  const { instances } = await next.call('list', { filter: 'active' });
  expect(instances).toEqual([
    {
      instance_id: expect.any(String),
      program: 'hello',
      state: 'awaiting_result',
      step_no: 2,
      started_at: expect.any(String),
      yielded_at: expect.any(String),
    },
  ]);
  expect((await next.call('resume', { instance_id: instances[0].instance_id })).last_yield.text).toContain('Grace');
});

it("lists this project's unclosed runs, newest first, by filter and in pages", async () => {
  const { world, server } = await serving();
  const views = [];
  for (let count = 0; count < 4; count++) views.push(await server.start('hello'));
  await world.cli(['start', 'hello'], { cwd: world.root });
  await server.next(views[1], { message: 'Hi' });
  await server.call('close', { instance_id: views[2].instance_id });
  const indexes = async (args) =>
    (await server.call('list', args)).instances.map((run) =>
      views.findIndex((view) => view.instance_id === run.instance_id),
    );

  expect(await indexes({})).toEqual([3, 1, 0]);
  expect(await indexes({ filter: 'active' })).toEqual([3, 0]);
  expect(await indexes({ filter: 'terminal' })).toEqual([1]);
  expect(await indexes({ cursor: (await server.call('list', { limit: 2 })).next_cursor })).toEqual([0]);
});

it('closes twice, refuses a result while closed, and resumes', async () => {
  const { server } = await serving();
  const view = await server.start('hello');
  const { instance_id } = view;

  for (const _ of [1, 2])
    expect(await server.call('close', { instance_id })).toEqual({
      ok: true,
      state: 'archived',
      instance_id,
      log_deleted: false,
    });
  expect(await server.next(view, { message: 'Hi' })).toMatchObject({
    error: 'TerminalError',
    message: expect.stringMatching(/closed.*sequencer_resume/),
  });
  expect(await server.call('resume', { instance_id })).toEqual(view);
});

it('deletes a run whole, but for one line', async () => {
  const { world, server } = await serving();
  const [kept, { instance_id }] = [await server.start('hello'), await server.start('hello')];
  const { head } = await world.json(['verify', instance_id]);

  for (const _ of [1, 2])
    expect((await server.call('close', { instance_id, delete_log: true })).log_deleted).toBe(true);
  expect(await server.call('resume', { instance_id })).toMatchObject({
    error: 'NotFound',
    message: expect.stringMatching(/deleted at .*, by mcp test-agent\./),
  });
  expect(world.sql('SELECT * FROM deletions')).toMatchObject([
    { run_id: instance_id, program: 'hello', head_hash: head, caller: '{"channel":"mcp","client":"test-agent"}' },
  ]);
  expect(world.sql('SELECT run_id FROM journal')).toEqual([{ run_id: kept.instance_id }]);
  expect((await world.json(['verify', kept.instance_id])).ok).toBe(true);
  await server.call('close', { instance_id: kept.instance_id, delete_log: true });
  expect(world.sql('SELECT hash FROM bundles')).toEqual([]);
});

it('adds at most 400 bytes to the text and the schema', async () => {
  const view = await (await serving()).server.start('hello');
  const { text, expect_schema } = view.last_yield;

  expect(
    JSON.stringify(view).length - JSON.stringify(text).length - JSON.stringify(expect_schema).length,
  ).toBeLessThanOrEqual(400);
});

it('carries any text to the next prompt, the summary and the history unchanged, with a file for a long view', async () => {
  const echo = ({ createMachine, instruction }) =>
    createMachine({
      initial: 'asking',
      states: {
        asking: {
          invoke: {
            src: instruction(),
            input: ({ event }) => ({ text: event.output ?? 'Say it.' }),
            onDone: { target: 'asking', reenter: true },
          },
        },
      },
    });
  const { world, server } = await serving({ echo });
  const short = await server.next(await server.start('echo'), awkwardText);
  expect(short.last_yield.text).toBe(awkwardText);
  expect(short.full_view).toBeUndefined();

  const text = awkwardText.repeat(50_000);
  await server.next(short, text);
  const long = await (await world.server()).current(short);
  const { full_view, ...rest } = long;
  expect(Object.keys(long)[0]).toBe('full_view');
  expect(long.last_yield.text === text).toBe(true);
  expect(JSON.stringify(JSON.parse(readFileSync(full_view, 'utf8'))) === JSON.stringify(rest)).toBe(true);
  expect((await world.json(['history', short.instance_id]))[1].event.result).toBe(awkwardText);
  expect((await world.json(['verify', short.instance_id])).ok).toBe(true);
});

describe('limits', () => {
  const nested = (depth) => JSON.parse(`${'['.repeat(depth)}${']'.repeat(depth)}`);

  it('refuses a result or params past 8 MiB or 200 levels, and leaves the run as it was', async () => {
    const { server } = await serving({ collect, list: oneStep("instruction({ schema: { type: 'array' } })") });
    const view = await server.start('collect');

    for (const [value, limit] of [
      ['x'.repeat(12 * 2 ** 20), '8 MiB'],
      [nested(201), '200 levels'],
    ]) {
      const refusal = { error: 'TooLarge', message: expect.stringContaining(limit) };
      expect(await server.next(view, value)).toMatchObject(refusal);
      expect(await server.start('collect', { value })).toMatchObject(refusal);
    }
    expect(await server.current(view)).toEqual(view);
    expect((await server.next(view, nested(200))).step_no).toBe(2);
    const asText = `${'['.repeat(100_000)}${']'.repeat(100_000)}`;
    expect(await server.next(await server.start('list', { input: { text: 'List.' } }), asText)).toMatchObject({
      error: 'TooLarge',
    });
  });

  it('refuses the result that would take the context past 64 MiB, and takes a smaller one', async () => {
    const { server } = await serving({ collect });
    let view = await server.start('collect', { steps: 20 });
    const large = 'x'.repeat(7.5 * 2 ** 20);
    for (let count = 0; count < 8; count++) view = await server.next(view, large);

    expect(await server.next(view, large)).toMatchObject({
      error: 'TooLarge',
      message: expect.stringContaining('64 MiB'),
    });
    expect((await server.next(view, 'small')).step_no).toBe(10);
  });
});
