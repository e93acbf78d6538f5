import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exportAs } from '../../src/analysis/export/exportAs.js';
import { Catalog } from '../../src/programs/Catalog.js';
import { newProgram } from '../../src/scaffold/newProgram.js';
import { node } from '../support/machines.js';
import { createQuickHarness, createQuickWorld } from '../support/quickWorld.js';

describe.each([[[]], [['--yaml']]])('new with %j', (flags) => {
  it('writes a program that checks clean, and holds the agent to the tests once there are some', async () => {
    const harness = createQuickHarness();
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

it.each(bundled)('copies %s with all that it imports, to a program that has the same chart', async (name) => {
  const { programs } = createQuickWorld();
  const catalog = new Catalog([]);
  const original = await catalog.open(resolve(`machines/${name}.ts`));
  const { path } = await newProgram(catalog, programs, 'copy', { from: original });
  const copy = await catalog.open(path);

  expect((await exportAs('mermaid', copy)).replaceAll('copy', name)).toBe(
    (await exportAs('mermaid', original)).replaceAll('copy', name),
  );
  expect(readdirSync(programs).filter((entry) => !['copy', 'copy.ts'].includes(entry))).toEqual([]);
});

it('copies a program twice, each copy on files of its own and asking what the original asks', async () => {
  const world = createQuickWorld();
  const [first, second] = [
    await world.json(['new', 'one', '--from', 'bug-fix']),
    await world.json(['new', 'two', '--from', 'bug-fix']),
  ];
  const start = (name) => world.json(['start', name, '--param', 'goal=Mend it.']);
  const [original, copy] = [await start('bug-fix'), await start('two')];

  expect(copy).toMatchObject({ program: 'two', state: 'awaiting_result', last_yield: original.last_yield });
  expect(second.written.filter((file) => first.written.includes(file))).toEqual([]);
});

it('copies imports from anywhere, and follows the id into targets', async () => {
  const world = createQuickWorld();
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
  const world = createQuickWorld();
  world.program('taken.js', 'mine');

  expect((await world.cli(['new', ...args])).code).toBe(1);
  expect(readdirSync(world.programs)).toEqual(['taken.js']);
});

it("shows each program's scope, and what it shadows", async () => {
  const world = createQuickWorld();
  const { path } = await world.json(['new', 'hello', '--global', '--from', 'hello']);
  await world.cli(['new', 'hello']);

  expect(path).toBe(join(world.home, '.claude/sequencer/programs/hello.ts'));
  const { programs } = await world.json(['programs']);
  expect(programs.filter(({ name }) => ['hello', 'review-rounds'].includes(name))).toMatchObject([
    { name: 'hello', scope: 'project', shadows: [{ scope: 'user', file: path }, { scope: 'bundled' }] },
    { name: 'review-rounds', scope: 'bundled', shadows: [] },
  ]);
  expect((await world.cli(['programs'])).stdout).toMatch(/hello +project.*shadows the user program/s);
});
