import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { rank } from '../../machines/route/choosing/programs.js';
import { exportAs } from '../../src/analysis/export/exportAs.js';
import { Catalog } from '../../src/programs/Catalog.js';
import { stepDefinitionOf } from '../../src/steps/inertStep.js';
import { candidateIn, chart, createStudio, designOf, PROGRAMS } from './studio.js';
import { markdown, treeOf } from './support.js';

const SHIP = `${PROGRAMS}/ship.yaml`;
const update = { goal: 'Be polite.', mode: 'update', name: 'ship' };
const polite = chart({ text: 'Please do it.' });

it('over MCP, sends a bypassable gate back, installs the second draft, runs it, and names that run in an update', async () => {
  const studio = createStudio();
  const onForm = ({ requestedSchema }) => ({
    action: 'accept',
    content: { decision: requestedSchema.properties.decision.enum[0] },
  });
  const server = await studio.server({ onForm });
  const texts = [];
  const drafts = [chart({ onError: 'shipped' }), chart()];
  let view = await server.start('author', { goal: 'Ship it.' });
  while (['awaiting_result', 'waiting'].includes(view.state)) {
    const { text } = view.last_yield;
    if (view.state === 'awaiting_result') {
      texts.push(text);
      if (/^# (Write|Mend)/.test(text)) studio.write(join(candidateIn(text), 'programs/ship.yaml'), drafts.shift());
      view = await server.next(view, { summary: 'Done.', ...designOf('program ship') });
    } else view = await server.current(view, 1);
  }

  expect(view.last_yield.summary).toMatchObject({ verdict: 'PASS', drafts: 2 });
  expect(texts[3]).toMatch(/GateBypassed in programs\/ship.yaml:10[\s\S]*testing: onError -> shipped/);
  const open = await server.start('ship');
  const updated = await studio.play(update, { drafts: [{ 'programs/ship.yaml': polite }] });
  expect(updated.open_runs).toEqual([{ id: open.instance_id, program: 'ship' }]);
  expect(updated.next[0]).toContain(`stepchart migrate ${open.instance_id}`);
  expect((await server.next(open, {})).state).toBe('completed');
  expect((await server.start('ship')).last_yield.text).toBe('Please do it.');
}, 240_000);

it('updates from a copy of the installed file, and rolls that back', async () => {
  const { create, play, read } = createStudio();
  await create();
  const edit = (folder) => ({
    files: { 'programs/ship.yaml': read(join(folder, 'programs/ship.yaml')).replace('Do', 'Please do') },
  });
  const updated = await play(update, { drafts: [edit] });

  expect(updated.texts.at(-1)).toMatch(/\n-.*Do it.*\n\+.*Please do it/);
  expect(read(SHIP)).toBe(polite);
  expect(await play({ mode: 'rollback', apply: updated.apply })).toMatchObject({ verdict: 'PASS', course: 'Roll' });
  expect(read(SHIP)).toBe(chart());
});

it.each(['yaml', 'json'])("puts a %s candidate beside the user's own program", async (ending) => {
  const { play, write, programs } = createStudio();
  write(SHIP, chart());
  const text = '{ "id": "ship", "initial": "done", "states": { "done": { "type": "final" } } }';
  const result = await play(update, { drafts: [{ [`programs/ship.${ending}`]: text }] });

  expect(result).toMatchObject({ verdict: 'FAIL', failure_kind: 'conflict' });
  expect(result.reason).toContain(`ship.${ending}.candidate`);
  expect(treeOf(programs)).toEqual({ 'ship.yaml': chart(), [`ship.${ending}.candidate`]: text });
});

it('deletes the file that an update has removed', async () => {
  const { play, folder } = createStudio();
  const designs = [designOf('skill tidy')];
  await play({}, { designs, drafts: [{ 'skills/tidy/SKILL.md': markdown('tidy'), 'skills/tidy/old.md': 'Old.' }] });
  await play({ mode: 'update', name: 'tidy' }, { designs, drafts: [(at) => rmSync(join(at, 'skills/tidy/old.md'))] });

  expect(Object.keys(treeOf(join(folder, '.claude/skills')))).toEqual(['tidy/SKILL.md']);
});

it("changes a copy of a bundled program or of another client's skill, and deletes neither", async () => {
  const { play, read, write } = createStudio({ withBundled: true });
  const bundled = readFileSync('machines/hello.ts', 'utf8');
  const changed = bundled.replace('Greet each', 'Hail each');
  write('.codex/skills/tidy/SKILL.md', markdown('tidy'));
  const refusal = await play({ mode: 'delete', name: 'hello' });
  await play({ ...update, name: 'hello' }, { drafts: [{ 'programs/hello.ts': changed }] });
  await play({ ...update, name: 'tidy' }, { designs: [designOf('skill tidy')], drafts: [{}] });

  expect(refusal).toMatchObject({ state: 'aborted', reason: expect.stringContaining('an installed package') });
  expect([read(`${PROGRAMS}/hello.ts`), readFileSync('machines/hello.ts', 'utf8')]).toEqual([changed, bundled]);
  expect(read('.claude/skills/tidy/SKILL.md')).toBe(markdown('tidy'));
});

it('names what depends on a program, and deletes it with its guide', async () => {
  const { create, play, write, programs } = createStudio();
  await create();
  write(`${PROGRAMS}/outer.yaml`, 'states: { a: { invoke: { src: program, input: { name: ship } } } }');
  write('.claude/commands/go.md', 'Start the program `ship`.');
  write('.claude/commands/other.md', 'Start ship-it.');
  const result = await play(
    { goal: 'Get rid of it.' },
    {
      understood: [
        { mode: 'delete', name: 'shp' },
        { mode: 'delete', name: 'ship' },
      ],
    },
  );

  expect(result.texts[1]).toContain('The nearest names: ship');
  expect(result.texts[2]).toContain('- program outer (project)');
  expect(result.dependents).toEqual(['program outer (project)', 'command go (project)']);
  expect(Object.keys(treeOf(programs))).toEqual(['outer.yaml']);
});

it('deletes nothing of a skill whose main file the user has edited', async () => {
  const { play, write, read } = createStudio();
  const drafts = [{ 'skills/tidy/SKILL.md': markdown('tidy'), 'skills/tidy/more.md': 'More.' }];
  await play({}, { designs: [designOf('skill tidy')], drafts });
  write('.claude/skills/tidy/SKILL.md', 'Mine.');

  expect(await play({ mode: 'delete', name: 'tidy' })).toMatchObject({ verdict: 'FAIL', failure_kind: 'conflict' });
  expect(['SKILL', 'more'].map((name) => read(`.claude/skills/tidy/${name}.md`))).toEqual(['Mine.', 'More.']);
});

it('validates and reviews without changing a file, and the review cannot raise the verdict', async () => {
  const { play, write, folder } = createStudio();
  write(SHIP, chart({ onError: 'shipped' }));
  write(`${PROGRAMS}/broken.yaml`, 'states: [');
  write('.claude/agents/tidy.md', markdown('tidy'));
  const before = treeOf(folder);
  const all = await play({ mode: 'validate' });
  const findings = [{ severity: 'major', problem: 'It is vague.' }];

  expect(all).toMatchObject({ verdict: 'FAIL', course: '' });
  expect(all.findings.map(({ code }) => code)).toEqual(['LoadFailed', 'GateBypassed']);
  expect(await play({ mode: 'validate', name: 'tidy' })).toMatchObject({ verdict: 'PASS' });
  expect(await play({ mode: 'review', name: 'ship' })).toMatchObject({ verdict: 'FAIL', course: 'Review' });
  expect(await play({ mode: 'review', name: 'tidy' }, { result: { findings } })).toMatchObject({ verdict: 'WARN' });
  expect(treeOf(folder)).toEqual(before);
});

it.each([
  'Create a workflow that publishes our docs',
  'Make me a slash command for the standup',
  'Update the release workflow to skip drafts',
  'Review my deploy workflow',
  'Validate the tidy skill',
  'Delete the triage subagent',
  'Undo the last change to the workflow',
])('is among the first that route offers for "%s"', async (goal) => {
  const { candidates } = await stepDefinitionOf(rank).run({ goal }, createStudio({ withBundled: true }).newHost());

  expect(candidates.slice(0, 2).map(({ name }) => name)).toContain('author');
});

it('has its current diagram and every param in the docs', async () => {
  const program = await new Catalog([`${process.cwd()}/machines`]).find('author');
  const remedy = 'stepchart export author --format svg --output docs/images/author.svg';

  expect(readFileSync('docs/images/author.svg', 'utf8'), remedy).toBe(`${await exportAs('svg', program)}\n`);
  for (const param of Object.keys(program.paramsSchema.properties)) {
    expect(readFileSync('docs/author.md', 'utf8')).toContain(`| \`${param}\` |`);
  }
});
