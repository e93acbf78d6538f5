import { execSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { collect, oneStep, thenDo } from '../support/machines.js';
import { createQuickWorld } from '../support/quickWorld.js';
import { launcher } from '../support/world.js';

const ESCAPE = '\u001b';

it('drives a run to its end by a prefix of its id, and tells the story', async () => {
  const world = createQuickWorld();
  const { instance_id } = await world.json(['start', 'hello', '--param', 'names=Ada']);
  const id = instance_id.slice(0, 4);

  expect(await world.cli(['next', id, '--step', '1', '--result', '{}'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('refused: /message: is required'),
  });
  expect((await world.cli(['show', id])).stdout).toContain(`stepchart next ${instance_id} --step 2`);
  expect((await world.cli(['close', id])).stdout).toContain('closed');
  expect((await world.cli(['list', '--closed'])).stdout).toMatch(
    /^ID +PROGRAM +STATE.*\n\w+ +hello +awaiting_result +2 /,
  );
  await world.cli(['resume', id]);
  expect(
    await world.cli(['next', id, '--step', '2', '--result', '-'], { input: '\uFEFF{"message": "Hi"}\r\n' }),
  ).toMatchObject({ code: 0, stdout: expect.stringContaining('completed') });
  expect((await world.json(['history', id])).map(({ type }) => type)).toEqual([
    'start',
    'refusal',
    'close',
    'resume',
    'result',
  ]);
  expect((await world.cli(['history', id])).stdout).toMatch(
    /result 2 +cli \S+ +greeted \(completed\) +\{"message":"Hi"\}/,
  );
});

it('reads each --param as the type that its schema wants', async () => {
  const world = createQuickWorld();
  world.program('typed', ({ createMachine }) =>
    createMachine({
      meta: {
        params: {
          $defs: { text: { type: 'string' } },
          properties: {
            text: { $ref: '#/$defs/text' },
            count: { type: 'integer' },
            flag: { type: 'boolean' },
            one: { type: 'array' },
            many: { type: 'array', items: { type: 'number' } },
            json: { type: 'array', items: { type: 'string' } },
          },
        },
      },
      context: ({ input }) => input,
      initial: 'done',
      states: { done: { type: 'final' } },
      output: ({ context }) => context,
    }),
  );
  const pairs = ['text=12', 'count=3', 'flag=false', 'one=a=b', 'many=1', 'many=2', 'json=["a","b"]', 'free=x'];
  const view = await world.json([
    'start',
    'typed',
    '--params',
    '{"count": 1, "kept": null}',
    ...pairs.flatMap((pair) => ['--param', pair]),
  ]);

  expect(view.last_yield.summary).toEqual({
    text: '12',
    count: 3,
    flag: false,
    one: ['a=b'],
    many: [1, 2],
    json: ['a', 'b'],
    free: 'x',
    kept: null,
  });
});

it.each([
  [['frobnicate'], 2],
  [['start'], 2],
  [['start', 'hello', '--params', '{'], 2],
  [['start', 'hello', '--param', 'names'], 2],
  [['next', 'x', '--step', 'one', '--result', '1'], 2],
  [['next', 'x', '--step', '1'], 2],
  [['next', 'x', '--step', '1', '--result', '1', '--error', 'both'], 2],
  [['show', 'x'], 1],
  [['show', ''], 1],
  [['start', 'nowhere'], 1],
  [['list', '--project', 'missing'], 1],
])('exits from %j with %i, and prints one JSON error when asked to', async (args, code) => {
  const world = createQuickWorld();
  const [text, json] = await Promise.all([world.cli(args), world.json(args)]);

  expect(text).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(/\w/) });
  expect(json).toMatchObject({ ok: false, error: expect.any(String), message: expect.any(String) });
  expect(json.exitCode).toBe(code);
});

it('exits with 1 when its step fails the run, and takes null as a result', async () => {
  const world = createQuickWorld();
  world.program('throwing', thenDo("() => { throw new Error('boom'); }"));
  const { instance_id } = await world.json(['start', 'throwing']);

  expect(await world.cli(['next', instance_id, '--step', '1', '--result', 'null'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('boom'),
  });
});

it('refuses a prefix that fits several runs', async () => {
  const world = createQuickWorld();
  const server = await world.server();
  const firsts = [];
  while (new Set(firsts).size === firsts.length) firsts.push((await server.start('hello')).instance_id[0]);

  expect(await world.json(['show', firsts.at(-1)])).toMatchObject({
    error: 'InvalidArgument',
    message: expect.stringContaining('Several'),
  });
});

it("uses colour only on a terminal, and never passes on an agent's control characters", async () => {
  const world = createQuickWorld();
  world.program('collect', collect);
  const { instance_id } = await world.json(['start', 'collect']);
  await world.cli(['next', instance_id, '--step', '1', '--error', `${ESCAPE}[2Jwiped`]);

  for (const command of ['show', 'history']) {
    expect((await world.cli([command, instance_id])).stdout).not.toContain(ESCAPE);
    const { stdout } = await world.terminal([command, instance_id]);
    expect(stdout).toContain(ESCAPE);
    expect(stdout).not.toContain(`${ESCAPE}[2J`);
  }
});

it('shows help on a terminal in place of serving, and gives examples for every command', async () => {
  const world = createQuickWorld();
  const { stdout, code } = await world.terminal([], { env: { NO_COLOR: '1' } });
  const commands = [...stdout.matchAll(/^ {2}([a-z]+) (?!mcp|start|list)/gm)]
    .map(([, name]) => name)
    .filter((name) => name !== 'help');

  expect(code).toBe(0);
  expect(commands).toEqual(expect.arrayContaining(['serve', 'start', 'approve', 'migrate']));
  for (const name of commands)
    expect((await world.cli([name, '--help'])).stdout, name).toContain(`Examples:\n  stepchart ${name}`);
});

it.each([
  ['approve', 'Approved step 1: Ship it? …'],
  ['reject', 'Rejected step 1: Ship it? …'],
])('says that %s was taken, with only the first line of the question', async (verb, confirmation) => {
  const world = createQuickWorld();
  world.settings({ headlessApprovals: true });
  world.program('gate', oneStep('approval()'));
  const { instance_id } = await world.json([
    'start',
    'gate',
    '--params',
    '{"input": {"text": "Ship it?\\nA long plan."}}',
  ]);

  const { stdout } = await world.cli([verb, instance_id]);

  expect(stdout.split('\n')[0]).toBe(confirmation);
  expect(stdout).toContain('completed');
  expect(stdout).not.toContain('A long plan.');
});

it('shows under an instruction how to give a result, and how to say that it cannot be done', async () => {
  const world = createQuickWorld();

  expect((await world.cli(['start', 'hello'])).stdout).toMatch(
    /^Answer: stepchart next \w+ --step 1 --result '<JSON>', or --error '<TEXT>' if it cannot be done$/m,
  );
});

it('offers a command for an event that a shell can run, whatever the event is called', async () => {
  const world = createQuickWorld();
  world.program('waiting', ({ createMachine }) =>
    createMachine({
      meta: { events: { "It's $DONE": {} } },
      initial: 'waiting',
      states: { waiting: { on: { "It's $DONE": 'finished' } }, finished: { type: 'final' } },
    }),
  );
  const [, words] = /Send it: stepchart (.*)/.exec((await world.cli(['start', 'waiting'])).stdout);
  const options = { cwd: world.folder, env: world.env, encoding: 'utf8' };

  expect(execSync(`"${process.execPath}" "${launcher}" ${words}`, options)).toContain('completed');
});

it('lets no --output replace the database, by its name or through a link', async () => {
  const world = createQuickWorld({ databaseUrl: '' });
  const { instance_id } = await world.json(['start', 'hello']);
  symlinkSync(world.stateFolder, join(world.folder, 'state'));

  for (const command of [
    ['export', 'hello', '--format', 'mermaid'],
    ['history', instance_id, '--format', 'csv'],
  ]) {
    for (const file of [world.database, 'state/stepchart.db', 'state/stepchart.db-wal'])
      expect((await world.json([...command, '--output', file])).message).toContain("it is Stepchart's database");
  }
  expect(await world.json(['verify', instance_id])).toMatchObject({ ok: true });
});
