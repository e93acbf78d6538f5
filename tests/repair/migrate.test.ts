import { describe, expect, it } from 'vitest';
import { createHarness, minutes } from '../support/harness.js';
import { node, oneStep, thenDo } from '../support/machines.js';

/** `states` is source text, in which `ask(text, onDone)` and `child(states)` make states. */
const chart = (states, actor = 'ask') => `import { command, instruction } from 'stepchart';
import { setup } from 'xstate';
const ask = (text, onDone, more) => ({ invoke: { src: '${actor}', input: { text }, onDone }, ...more });
const machine = (states) => setup({ actors: { ${actor}: instruction(), run: command() } }).createMachine({ initial: Object.keys(states)[0], states: { ...states, done: { type: 'final' } } });
const child = (states) => ({ invoke: { src: machine(states), onDone: 'done' } });
export default machine({ ${states} });`;

async function migrated(before, after, options) {
  const run = await createHarness().start(before);
  run.edit(after);
  return { run, view: await run.migrate(options) };
}

it('moves an open run to a program with an inserted step, keeping the open instruction', async () => {
  const { run, view } = await migrated(chart("a: ask('A', 'done')"), chart("a: ask('A', 'b'), b: ask('B', 'done')"));

  expect(view).toEqual(run.first);
  expect((await run.answer()).last_yield.text).toBe('B');
  expect(await run.verify()).toMatchObject({ ok: true });
});

it('warns when a state whose step had succeeded is gone', async () => {
  const run = await createHarness().start(chart("a: ask('A', 'b'), b: ask('B', 'done')"));
  await run.answer();
  run.edit(chart("renamed: ask('A', 'b'), b: ask('B', 'done')"));

  expect((await run.migrate()).notice).toContain('--map a=NEW');
  expect((await run.migrate({ map: { a: 'renamed' } })).notice).toBeUndefined();
});

it('changes nothing in a dry run', async () => {
  const { run, view } = await migrated(chart("a: ask('A', 'done')"), chart("a: ask('A', 'b'), b: ask('B', 'done')"), {
    dryRun: true,
  });

  expect(view.notice).toContain('Nothing has changed');
  expect((await run.answer()).state).toBe('completed');
});

describe('an active state that has no place', () => {
  const one = chart("a: ask('A', 'done')");
  const regions = (...names) =>
    chart(`p: { type: 'parallel', states: { ${names.map((name) => `${name}: ask('X')`)} } }`);
  const inChild = (name) => chart(`outer: child({ ${name}: ask('A', 'done') })`);

  it.each([
    ['renamed', one, chart("b: ask('A', 'done')"), /"a" does not exist/],
    ['renamed in a child', inChild('a'), inChild('b'), /"outer\/a" does not exist/],
    ['given children', one, chart("a: { initial: 'x', states: { x: ask('X') } }"), /"a" now needs/],
    ['made final', one, chart("a: { type: 'final' }"), /"a" would be final/],
    ['stripped of its step', one, chart('a: {}'), /"a" no longer invokes "ask"/],
    ['given another step', one, chart("a: ask('A', 'done')", 'other'), /"a" now invokes "other"/],
    ['given another kind of step', one, one.replace('ask: instruction()', 'ask: command()'), /another kind/],
    ['given a new region', regions('x'), regions('x', 'y'), /"p.y" is a new parallel region/],
  ])('is named when it was %s, and nothing changes', async (_, before, after, message) => {
    const { run, view } = await migrated(before, after);

    expect(view).toMatchObject({ error: 'InvalidArgument', message: expect.stringMatching(message) });
    expect(await run.entries()).toHaveLength(1);
  });

  it.each([
    [one, chart("b: ask('A', 'done')"), { a: 'b' }],
    [one, chart("x: { initial: 'y', states: { y: ask('A', '#(machine).done') } }"), { a: 'x.y' }],
    [inChild('a'), inChild('b').replace('outer:', 'around:'), { a: 'b', outer: 'around' }],
    [one, chart("a: ask('A', 'done')", 'other'), { ask: 'other' }],
  ])('finds one through a map (%#)', async (before, after, map) => {
    const { run, view } = await migrated(before, after, { map });

    expect(view).toEqual(run.first);
    expect((await run.answer()).state).toBe('completed');
  });

  it('refuses a map with a typo in it', async () => {
    expect((await migrated(one, one, { map: { typo: 'a' } })).view.message).toContain('"typo"');
  });
});

it('keeps an unchanged deadline and the record of passed gates, and arms a new deadline', async () => {
  const harness = createHarness();
  const states = (first, second, after) =>
    chart(
      `${first}: ask('T', '${second}'), ${second}: ask('W', 'gate', { after: { ${after} } }), gate: { meta: { requires: ['${first}'] }, always: 'done' }`,
    );
  const run = await harness.start(states('testing', 'working', "600000: 'done', 900000: 'done'"));
  await run.answer();
  harness.advance(minutes(5));
  run.edit(states('checking', 'busy', "600000: 'gate', 1200000: 'done'"));

  expect(
    (await run.migrate({ map: { testing: 'checking', working: 'busy' } })).waiting_for.map(({ due_at }) =>
      due_at.slice(14, 16),
    ),
  ).toEqual(['10', '25']);
  harness.advance(minutes(5));
  expect((await run.view()).state).toBe('completed');
});

it('moves the program of a running program step, and a fan-out', async () => {
  const harness = createHarness();
  harness.program('inner', oneStep('fanOut({ each: instruction() })'));
  const run = await harness.start(oneStep('program()'), {
    input: { name: 'inner', params: { input: { items: [{ text: 'A' }] } } },
  });
  harness.program('inner', oneStep("fanOut({ each: instruction({ schema: { type: 'number' } }) })"));

  expect((await run.migrate()).last_yield.expect_schema).toEqual({ type: 'number' });
  expect((await run.answer(1)).last_yield.summary).toEqual({ output: { output: [1] } });
  expect(await run.verify()).toMatchObject({ ok: true });
});

describe('a failed run', () => {
  const buggy = thenDo('assign({ items: ({ event }) => event.output.missing.items })');

  it('goes on from the reply that it failed on, once its program is mended', async () => {
    const harness = createHarness();
    harness.program('mending', buggy);
    const { instance_id: id } = await harness.json(['start', 'mending']);
    await harness.cli(['next', id, '--step', '1', '--result', '[7]']);
    expect(await harness.json(['migrate', id, '--dry-run'])).toMatchObject({
      ok: false,
      message: expect.stringContaining('still fails'),
    });
    harness.program('mending', thenDo('assign({ items: ({ event }) => event.output })'));

    expect(await harness.terminal(['migrate', id])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Second.'),
    });
    expect((await harness.json(['next', id, '--step', '2', '--result', '{}'])).last_yield.summary).toEqual({
      items: [7],
    });
    expect(await harness.terminal(['migrate', id])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('completed'),
    });
  });

  it('takes the mended program of a program step that failed as it began', async () => {
    const harness = createHarness();
    harness.program('inner', chart("a: ask('', 'done')"));
    const run = await harness.start(oneStep('program()'), { input: { name: 'inner' } });
    expect(run.first.state).toBe('failed');
    harness.program('inner', chart("a: ask('Mended.', 'done')"));

    expect((await run.migrate()).last_yield.text).toBe('Mended.');
  });

  it('starts again if it failed before its first state', async () => {
    const { view } = await migrated(chart("a: ask('', 'done')"), chart("a: ask('A', 'done')"));

    expect(view).toMatchObject({ state: 'awaiting_result', step_no: 1 });
  });

  it('opens the step again after an error that nothing handles, under the new settings', async () => {
    const harness = createHarness();
    harness.settings({ checks: { test: ['no-such-program-here'] } });
    const run = await harness.start(chart("a: { invoke: { src: 'run', input: { check: 'test' }, onDone: 'done' } }"));
    expect(run.first.state).toBe('failed');
    harness.settings({ checks: { test: node('') }, headlessApprovals: true });
    const view = await run.migrate();

    expect(view.state).toBe('completed');
    expect(view.headless_approvals).toBeUndefined();
  });
});
