import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';
import { node } from '../support/machines.js';
import { createWorld } from '../support/world.js';

describe.each([[[]], [['--yaml']]])('new with %j', (flags) => {
  it('writes a program that checks clean, and holds the agent to the tests once there are some', async () => {
    const harness = createHarness();
    await harness.cli(['new', '2-café', ...flags]);
    expect(await harness.json(['check', '2-café', '--strict'])).toEqual({ problems: [] });
    const { instance_id } = await harness.json(['start', '2-café']);
    const next = (id, step) => harness.json(['next', id, '--step', `${step}`, '--result', '{"summary": "Done."}']);
    expect((await next(instance_id, 1)).last_yield.summary).toEqual({ summary: 'Done.' });

    harness.settings({ checks: { test: node("if (!fs.existsSync('fixed')) throw new Error('still broken')") } });
    expect((await harness.json(['check', '2-café', '--explore'])).exitCode).toBe(0);
    const gated = await harness.json(['start', '2-café', '--param', 'goal=Mend it.']);
    expect((await next(gated.instance_id, 1)).last_yield.text).toMatch(/Mend it.*still broken/s);
    harness.write('fixed', '');
    expect((await next(gated.instance_id, 2)).state).toBe('completed');
  });
});

const bundled = readdirSync('machines').flatMap((name) => /^(.*)\.ts$/.exec(name)?.[1] ?? []);

it.each(bundled)('copies %s twice, each copy on files of its own and asking what the original asks', async (name) => {
  const world = createWorld();
  const [first, second] = [
    await world.json(['new', 'one', '--from', name]),
    await world.json(['new', 'two', '--from', name]),
  ];
  const [original, copy] = [await world.json(['start', name]), await world.json(['start', 'two'])];

  expect(copy).toMatchObject({ program: 'two', last_yield: original.last_yield });
  expect(second.written.filter((file) => first.written.includes(file))).toEqual([]);
  expect((await world.json(['programs'])).problems).toEqual([]);
});

it('copies imports from anywhere, and follows the id into targets', async () => {
  const world = createWorld();
  world.write('lib/words/index.ts', "import text from '../text.md';\nexport { text };");
  world.write('lib/text.md', 'From above.');
  world.program(
    'old.one.ts',
    `import { instruction } from 'stepchart'; import { createMachine } from 'xstate'; import { text } from '../../../lib/words';
    export default createMachine({ id: "old", initial: 'a', states: { a: { invoke: { src: instruction(), input: { text }, onDone: '#old.b' } }, b: { type: 'final' } } });`,
  );
  await world.cli(['new', 'fresh', '--from', 'old']);
  world.write('lib/text.md', 'Changed.');

  expect((await world.json(['start', 'fresh'])).last_yield.text).toBe('From above.');
});

it.each([
  [['../up']],
  [['_helper']],
  [['a.test']],
  [["it's"]],
  [['taken']],
  [['taken', '--yaml']],
  [['other', '--from', 'nowhere']],
])('refuses %j, and writes nothing', async (args) => {
  const world = createWorld();
  world.program('taken.js', 'mine');

  expect((await world.cli(['new', ...args])).code).toBe(1);
  expect(readdirSync(world.programs)).toEqual(['taken.js']);
});

it("shows each program's scope, and what it shadows", async () => {
  const world = createWorld();
  const { path } = await world.json(['new', 'hello', '--global', '--from', 'hello']);
  await world.cli(['new', 'hello']);

  expect(path).toBe(join(world.home, '.claude/sequencer/programs/hello.ts'));
  expect((await world.json(['programs'])).programs).toMatchObject([
    { name: 'hello', scope: 'project', shadows: [{ scope: 'user', file: path }, { scope: 'bundled' }] },
    { name: 'review-rounds', scope: 'bundled', shadows: [] },
  ]);
  expect((await world.cli(['programs'])).stdout).toMatch(/hello {2}project.*shadows the user program/s);
});
