import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createQuickWorld } from '../support/quickWorld.js';
import { importFiles, importOne, refusalOf } from './support.js';

const flow = (name) => `name: ${JSON.stringify(name)}\nsteps: [{ skill: sweep }]\n`;
const graph = (steps, transitions) => ({ graph: { steps, transitions } });

it.each([
  ['fenced.yaml', '```yaml\nsteps: []\n```', /inside a Markdown fence/],
  ['twins.json', '{"stages":[{"id":"a","prompt":"x"},{"id":"a","prompt":"y"}]}', /as an earlier one does/],
  ['empty.yaml', '', /is empty/],
  ['notes.md', '# Notes\nJust words.', /no step headings/],
  ['agent.md', '# Name: judge\n# Implementation Notes:\n1. Fast.\n2. Safe.', /no step headings/],
  ['package.json', { name: 'x' }, /no `steps`/],
  ['ci.yaml', 'steps: [{ run: make }]', /names a skill or an agent/],
  ['cut.json', '{\n"stages": [', /cut\.json:2:\d+: This is not valid JSON/],
  ['half.yaml', 'steps:\n  - skill: a\n  - args: [b]', /half\.yaml:3:\d+: steps\[1\] names no `skill`/],
  ['flag.yaml', 'steps: [{ skill: a, required: perhaps }]', /must be true or false/],
  ['run.json', { stages: [{ prompt: 'A' }, { id: 'b' }] }, /stages\[1\]\.prompt is missing/],
  ['twice.json', graph([{ id: 'a' }, { id: 'a' }]), /has the id "a"/],
  ['lost.json', graph([{ id: 'plan' }], [{ from: 'plan', to: 'plna' }]), /"plna", which is no step.*"plan"/],
  ['drawn.json', { states: { a: { on: { GO: 'b' } } } }, /drawn\.json:\d+.*"b", which is no state/],
  ['long.md', '1. Go.\n'.repeat(501), /limit of 500/],
  ['huge.md', 'x'.repeat(600_000), /the limit is 0\.5 MiB/],
  ['tall.md', '\n'.repeat(5000).concat('x'), /the limit is 5000/],
  ['deep.md', `${'> '.repeat(60)}x`, /limit of 50 levels/],
])('refuses %s with the cause', async (name, content, cause) => {
  expect(await refusalOf(name, content)).toMatch(cause);
});

it.each([
  ['a.md', '---\nname: é\n---\n## Step 1: Boil\nHot.\n'],
  ['a.yaml', flow('é')],
  ['a.json', '{ "name": "é",\n"stages": [{ "prompt": "Go." },] }'],
])('reads %s the same in any encoding, with any line ends', async (name, text) => {
  const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
  const { chart } = await importOne({ [name]: text });

  for (const saved of [windows, Buffer.from(windows, 'utf16le')]) {
    expect((await importOne({ [name]: saved })).chart).toBe(chart);
  }
});

it('finds the format from the content, whatever the name and the case of the keys, unless one is given', async () => {
  const article = `${'Words.\n\n'.repeat(40)}1. Boil.\n2. Pour.`;

  expect((await importOne({ flow: 'Name: a\nSteps:\n  - Skill: sweep' })).format).toBe('betty');
  expect(await refusalOf('article.md', article)).toContain('--format');
  expect((await importOne({ 'article.md': article }, { format: 'markdown' })).format).toBe('markdown');
});

it('keeps every name inside the programs folder, and every workflow of a folder apart', async () => {
  const files = {
    'w/a.yaml': flow('../../up'),
    'w/b.yaml': flow('UP'),
    'w/c.yaml': flow('_x.test.y'),
    'w/d.yaml': flow('/'),
  };
  const { world, imported, catalog } = await importFiles(files, { path: 'w' });

  expect(readdirSync(world.programs).sort()).toEqual(['d.yaml', 'up-2.yaml', 'up.yaml', 'x-test-y.yaml']);
  expect((await catalog.list()).programs).toHaveLength(4);
  expect(imported[1].warnings[0].message).toContain('"up" too');
});

it('replaces only its own file, only with force, and never through a link', async () => {
  const world = createQuickWorld();
  const outside = world.write('outside.yaml', 'kept');
  symlinkSync(outside, join(world.programs, 'a.yaml'));
  world.program('other.json', JSON.stringify({ id: 'b', states: { end: { type: 'final' } } }));
  const files = { 'w/a.yaml': flow('a'), 'w/b.yaml': flow('b') };

  expect((await importFiles(files, { world, path: 'w' })).refusals).toEqual([
    expect.stringContaining('Add --force'),
    expect.stringContaining('other.json has the name "b"'),
  ]);
  expect((await importFiles(files, { world, path: 'w', force: true })).imported).toMatchObject([{ name: 'a' }]);
  expect(readFileSync(outside, 'utf8')).toBe('kept');
  expect(world.read(join(world.programs, 'a.yaml'))).toContain('sweep');
});

it('imports from the command line, and says what the chart hides', async () => {
  const world = createQuickWorld();
  world.write('hi.yaml', flow('hello'));
  const dry = await world.cli(['import', 'hi.yaml', '--dry-run']);
  const saved = await world.json(['import', 'hi.yaml', '--global']);

  expect(saved).toMatchObject({ name: 'hello', path: join(world.home, '.claude/sequencer/programs/hello.yaml') });
  expect(saved.warnings[0].message).toMatch(/hides .*hello\.ts/);
  expect(dry.stdout).toBe(world.read(saved.path));
  expect(readdirSync(world.programs)).toEqual([]);
});

it('lists what the usual folders hold, and imports a folder past a broken file', async () => {
  const world = createQuickWorld();
  world.write('workflows/a.yaml', flow('a'));
  world.write('workflows/broken.yaml', 'steps: [');
  world.write('workflows/README.md', '1. Read.\n2. Enjoy.');
  world.write(join(world.home, '.agents/skills/workflow/flows/tea/SKILL.md'), '1. Boil.\n2. Pour.');
  const { found } = await world.json(['import']);
  const folder = await world.json(['import', 'workflows']);

  expect(found.map(({ name, format }) => `${name} ${format}`)).toEqual(['a betty', 'tea markdown']);
  expect(folder).toMatchObject({ imported: [{ name: 'a' }], refused: [{ line: 1 }] });
  expect(folder.exitCode).toBe(1);
});
