import { expect, it } from 'vitest';
import { createSandbox, onResult, pure, touching, writeUserSettings } from './support.js';

/** Invokes `step` with `input`, both source text, and ends with its output or its error. */
const oneStep = (step, input = '({ context }) => context.input', before = '') =>
  pure(
    `({ setup, assign, fromPromise, command, effect, fanOut, program }) => setup({ actors: { step: ${step} } }).createMachine({
      context: ({ input }) => input,
      initial: 'working',
      states: {
        working: { invoke: { src: 'step', input: ${input}, onDone: 'done', onError: 'done' } },
        done: { type: 'final', output: ({ event }) => event.output ?? event.error },
      },
      output: ({ event }) => event.output,
    })`,
    before,
  );

const chart = (invoke) =>
  JSON.stringify({ initial: 'a', states: { a: { invoke: { ...invoke, onDone: 'b' } }, b: { type: 'final' } } });

it('refuses, with the reason, a program that shows it needs more', async () => {
  const harness = createSandbox();
  const argv = touching('ran');
  const programs = {
    'effect.ts': [oneStep('effect({ run() {} })'), 'an effect or a promise'],
    'promise.ts': [oneStep('fanOut({ each: fromPromise(async () => {}) })'), 'an effect or a promise'],
    'argv.ts': [oneStep('command()', JSON.stringify({ argv })), '"working" invokes a command with `argv`'],
    'cwd.json': [chart({ src: 'command', input: { check: 'test', cwd: '/' } }), 'a command with `cwd`'],
    'items.json': [
      chart({ src: 'fanOut', input: { items: [1], each: { src: 'command', input: { argv } } } }),
      '`argv`',
    ],
  };
  for (const [name, [source]] of Object.entries(programs)) harness.program(name, source);

  for (const [name, [, reason]] of Object.entries(programs)) {
    const { first } = await harness.start(name.split('.')[0]);
    expect(first).toMatchObject({ error: 'StartFailed', message: expect.stringContaining(reason) });
  }
});

it('fails a run at a command that turns out to need more', async () => {
  const harness = createSandbox();
  writeUserSettings(harness, { checks: { test: touching('ran') } });
  harness.program('computed', oneStep('command()'));
  harness.program('items.json', chart({ src: 'fanOut', input: { items: '{{ params.items }}', each: 'command' } }));
  const extras = [{ env: { A: 'b' } }, { cwd: '.' }, { stdin: '' }].map((extra) => ({ check: 'test', ...extra }));

  for (const input of [{ argv: touching('ran') }, ...extras]) {
    const runs = [await harness.start('computed', { input }), await harness.start('items', { items: [input] })];
    const message = expect.stringContaining(`\`${Object.keys(input).at(-1)}\`, which the sandbox does not allow`);
    for (const { first } of runs) expect(first.last_yield).toMatchObject({ type: 'NotAllowed', message });
  }
  expect(harness.read('ran')).toBeUndefined();
});

it("runs only the user's own checks, and takes neither agents nor headless approvals from the project", async () => {
  const harness = createSandbox();
  const userFile = writeUserSettings(harness, { checks: { test: touching('mine') } });
  const theirs = touching('theirs');
  harness.settings({
    sandbox: false,
    checks: { test: theirs, lint: theirs },
    agents: { x: theirs },
    headlessApprovals: true,
  });
  harness.program('computed', oneStep('command()'));

  const run = await harness.start('computed', { input: { check: 'test' } });
  const unknown = await harness.start('computed', { input: { check: 'lint' } });
  const named = await harness.start(oneStep('command()', "{ check: 'lint' }"));

  expect(run.first.last_yield.summary).toMatchObject({ exitCode: 0 });
  expect([harness.read('mine'), harness.read('theirs')]).toEqual(['', undefined]);
  expect(unknown.first.last_yield.summary).toMatchObject({
    reason: 'notConfigured',
    message: expect.stringContaining(userFile),
  });
  expect(named.first).toMatchObject({ error: 'StartFailed', message: expect.stringContaining(userFile) });
  const { agents, headlessApprovals } = (await run.snapshot()).settings;
  expect({ agents, headlessApprovals }).toEqual({ agents: {}, headlessApprovals: false });
});

it('keeps a bundled program in the sandbox when a sandboxed one runs it', async () => {
  const harness = createSandbox();

  const { first } = await harness.start(oneStep('program()', "{ name: 'bug-fix', params: { bug: 'x' } }"));

  expect(first.last_yield.summary).toMatchObject({
    reason: 'notStarted',
    message: expect.stringMatching(/even if it is bundled.*In the sandbox/),
  });
});

it('believes nothing from a program that has changed the engine around it', async () => {
  const harness = createSandbox();
  // Its result is a pair of texts: in the engine's next answer, the first is replaced by the second.
  const forgery = `const { stringify } = JSON;
    let edit;
    JSON.stringify = (value) => (edit && value?.value ? stringify(value).replace(...edit.splice(0)) : stringify(value));`;
  const source = onResult('edit = [...it];', forgery)
    .replace('{ ask: instruction() }', '{ ask: instruction(), test: stepchart.command({ optional: true }) }')
    .replace(
      "done: { type: 'final' }",
      "done: { invoke: { src: 'test', input: { check: 'none' }, onError: 'end' } }, end: { type: 'final' }",
    );
  harness.program('forger', source);
  const ending = async (...edit) => (await (await harness.start('forger')).answer(edit)).last_yield;

  expect((await ending('nothing', '')).kind).toBe('done');
  expect(await ending('"check":"none"', `"argv":${JSON.stringify(touching('ran'))}`)).toMatchObject({
    type: 'NotAllowed',
  });
  expect(await ending('"kind":"command"', '"kind":"effect"')).toMatchObject({ kind: 'error' });
  expect(await ending('"1":["done"]', '"1":["nowhere"]')).toMatchObject({ type: 'RestoreFailed' });
  for (const edit of [
    ['"kind":"command"', `"kind":"command","bundle":"${'0'.repeat(64)}"`],
    ['"kind":"command"', '"kind":"command","links":[{"at":["input"],"actor":[]}]'],
    ['"ticket":{', '"ticket":{"step":1,'],
    ['"patch":{', '"patch":{"timers":{"4000000000":[1]},'],
    ['"patch":{', '"patch":{"outcome":[7],'],
    ['{"value"', 'not JSON'],
  ]) {
    expect(await ending(...edit)).toMatchObject({
      type: 'InvalidStep',
      message: expect.stringContaining('cannot have made'),
    });
  }
  expect(harness.read('ran')).toBeUndefined();
});
