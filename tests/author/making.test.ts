import { execFileSync } from 'node:child_process';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { exampleChart } from '../../machines/author/generating/programHowTo.js';
import { listProposals } from '../../src/kit/index.js';
import { start } from '../../src/testing/index.js';
import { chart, createStudio, designOf, PROGRAMS } from './studio.js';
import { markdown, treeOf } from './support.js';

const goal = 'Ship it.';
const SHIP = `${PROGRAMS}/ship.yaml`;
const good = { 'programs/ship.yaml': chart() };
const bypassable = { 'programs/ship.yaml': chart({ onError: 'shipped' }) };

/** A program that leaves a mark when it is loaded. */
const marking = (file, mark, initial = 'done') => `import { appendFileSync } from 'node:fs';
import { createMachine } from 'xstate';
appendFileSync(${JSON.stringify(file)}, '${mark}');
export default createMachine({ id: 'ship', initial: '${initial}', states: { done: { type: 'final' } } });
`;

it('teaches a chart that passes its own checks, and runs', async () => {
  const { play, folder, read } = createStudio({ explores: true });
  const result = await play({ goal, name: 'fix' }, { drafts: [{ 'programs/fix.yaml': exampleChart }] });
  const run = await start(join(folder, PROGRAMS, 'fix.yaml'), { params: { bug: 'It.' }, commands: { testing: {} } });
  await run.answer({ summary: 'Fixed.' });

  expect(result).toMatchObject({ verdict: 'PASS', course: 'Understand Design Is Write Install' });
  expect(result.texts.at(-1)).toContain('- fix: {"argv":["npm","test"]}');
  expect(read(`${PROGRAMS}/fix.guide.md`)).toMatch(/--param bug=…[\s\S]*```mermaid/);
  expect((await run.approve()).last_yield.summary).toEqual({ summary: 'Fixed.' });
});

it("teaches the sandbox's rules while it is on, with the user's checks alone", async () => {
  const settings = { checks: { theirs: ['a'], mine: ['b'] }, sandbox: { checks: { mine: ['b'] } } };

  const { texts } = await createStudio({ settings }).create();

  expect(texts.find((text) => text.startsWith('# Write'))).toMatch(/use no argv.* one of: mine\./);
});

it('finds what only exploring shows', async () => {
  const drafts = [{ 'programs/ship.yaml': chart({ text: '"{{ steps.testing.stdout }}"' }) }];
  const { verdict, findings } = await createStudio({ explores: true }).play({ goal, max_rounds: 1 }, { drafts });

  expect([verdict, findings]).toEqual(['FAIL', expect.arrayContaining([expect.objectContaining({ code: 'Throws' })])]);
});

it('goes back to the design when errors repeat, fails when the rounds run out, and proposes a rule', async () => {
  const { play, folder } = createStudio();
  const lessons = [{ title: 'NEVER lead onError to a gate', text: 'It goes round it.' }];
  const result = await play({ goal }, { drafts: [bypassable], result: { lessons } });

  expect(result).toMatchObject({ verdict: 'FAIL', failure_kind: 'implementation', drafts: 3 });
  expect(result.course).toBe('Understand Design Is Write Mend Design Is Mend Look');
  expect(treeOf(folder)).toEqual({});
  expect(await listProposals(result.host)).toMatchObject(lessons);
});

it("goes back to the design at the agent's objection", async () => {
  const result = await createStudio().play(
    { goal, max_rounds: 2 },
    { drafts: [() => ({ error: 'It needs a skill.' })] },
  );

  expect(result).toMatchObject({ verdict: 'FAIL', failure_kind: 'design' });
  expect(result.texts.findLast((text) => text.startsWith('# Design'))).toContain('It needs a skill.');
});

it('runs no code before it is shown, shows a redraft again, and installs the bytes that it showed', async () => {
  const { play, root, read, write } = createStudio();
  const marks = join(root, 'marks');
  const drafts = [marking(marks, 'A', 'missing'), marking(marks, 'B')];
  const runBefore = [];
  const result = await play(
    { goal },
    {
      drafts: drafts.map((text) => ({ 'programs/ship.ts': text })),
      decide(text, candidate) {
        if (text.startsWith('May')) runBefore.push([/, '(\w)'\)/.exec(text)[1], read(marks)?.at(-1)]);
        if (!text.startsWith('Is')) write(join(candidate, 'programs/ship.ts'), marking(marks, 'X'));
      },
    },
  );

  expect(result).toMatchObject({ verdict: 'PASS', course: 'Understand Design Is Write May Mend May Install Look' });
  expect(runBefore).toEqual([
    ['A', undefined],
    ['B', 'A'],
  ]);
  expect(result.texts[5]).toMatch(/in this order:\n- .*ship\.ts\n/);
  expect(read(marks)).not.toContain('X');
  expect(read(`${PROGRAMS}/ship.ts`)).toBe(drafts[1]);
});

it("shows code of any ending first, since the user's programs may import it", async () => {
  const drafts = [{ ...good, 'programs/ship/part.tsx': 'export {};' }];

  expect((await createStudio().play({ goal }, { drafts })).course).toBe('Understand Design Is Write May Install');
});

it.each(['yaml', 'json'])('leaves the name to a ship.%s that the user writes while the agent works', async (ending) => {
  const { play, write, programs } = createStudio();
  function draft() {
    write(`${PROGRAMS}/ship.${ending}`, '{}');
    return { files: good };
  }
  const result = await play({ goal }, { drafts: [draft] });

  expect(result).toMatchObject({ verdict: 'FAIL', reason: expect.stringContaining('ship.yaml.candidate') });
  expect(treeOf(programs)).toEqual({ [`ship.${ending}`]: '{}', 'ship.yaml.candidate': chart() });
});

it('asks for no declaration where there are no types, and sends the agent to the design for a new one', async () => {
  const designs = [designOf({ label: 'command go', more: { produces: ['notes'] } })];
  const drafts = [markdown('go', 'produces: [notes]\n'), markdown('go')].map((text) => ({ 'commands/go.md': text }));
  const { verdict, texts } = await createStudio().play({ goal }, { designs, drafts });

  expect(texts[3]).not.toContain('notes');
  expect(texts[4]).toMatch(/UnknownType[\s\S]*asks for it in the design/);
  expect(verdict).toBe('PASS');
});

it.each(['Is', 'May', 'Install'])('changes nothing when the person says no to "%s…"', async (question) => {
  const { play, root, folder, read } = createStudio();
  const drafts = [{ 'programs/ship.ts': marking(join(root, 'marks'), 'A') }];
  const result = await play({ goal }, { drafts, decide: (text) => (text.startsWith(question) ? { reject: '' } : {}) });

  expect(result.state).toBe('aborted');
  expect(treeOf(folder)).toEqual({});
  expect(read('../marks') !== undefined).toBe(question === 'Install');
});

it("takes a rejection's note back to the design, or to the draft", async () => {
  const notes = { Is: ['Fewer steps.'], Install: ['Say please.'] };
  const decide = (text) => ({ reject: notes[/\w+/.exec(text)[0]].pop() });
  const { course, texts } = await createStudio().play({ goal }, { drafts: [good], decide });

  expect(course).toBe('Understand Design Is Design Is Write Install Mend Install Look');
  expect(texts[3]).toContain('Fewer steps.');
  expect(texts[7]).toContain('Say please.');
});

it('makes several components in dependency order, and holds a script to its tests', async () => {
  const { play, read, home } = createStudio();
  const test = { 'skills/tidy/tests/tidy.test.sh': '[ "$(sh scripts/tidy.sh)" = tidy ]' };
  const first = {
    'skills/tidy/SKILL.md': markdown('tidy'),
    'skills/tidy/scripts/tidy.sh': '#!/bin/sh\necho messy',
    'commands/go.md': 'Ask the helper.',
    'agents/helper.md': '---\nname: helper\n---\nHelp.',
  };
  const result = await play(
    { goal, scope: 'user' },
    {
      designs: [designOf({ label: 'command go', more: { uses: ['helper'] } }, 'agent helper', 'skill Tidy')],
      drafts: [
        first,
        { ...test, 'agents/helper.md': markdown('helper') },
        { 'skills/tidy/scripts/tidy.sh': '#!/bin/sh\necho tidy' },
      ],
    },
  );

  expect(result.course).toBe('Understand Design Is Write Mend May Mend May Install Look');
  expect(result.texts[4]).toMatch(/NoTests[\s\S]*InvalidFrontmatter in agents\/helper.md/);
  expect(result.texts[6]).toContain('TestFailed in skills/tidy/tests/tidy.test.sh');
  expect(result).toMatchObject({ verdict: 'PASS', components: [{ name: 'tidy' }, { name: 'helper' }, { name: 'go' }] });
  expect(read(join(home, '.claude/skills/tidy/scripts/tidy.sh'))).toBe('#!/bin/sh\necho tidy');
});

it('sends back a script that has no #! line, and installs one that runs by its path', async () => {
  const { play, folder } = createStudio();
  const scripts = ['tidy.sh', 'bare', 'more/named.sh'].map((name) => `skills/tidy/scripts/${name}`);
  const each = (text) => Object.fromEntries(scripts.map((path) => [path, text]));
  const rest = {
    'skills/tidy/SKILL.md': `${markdown('tidy')}Then run scripts/more/named.sh.`,
    'skills/tidy/scripts/more/module.py': 'WORD = "tidy"',
    'skills/tidy/scripts/__init__.py': '',
    'skills/tidy/scripts/words.json': '[]',
    'skills/tidy/scripts/tidy.test.sh': 'sh scripts/tidy.sh',
  };
  const drafts = [{ ...rest, ...each('echo tidy') }, each('#!/bin/sh\necho tidy')];
  const { verdict, texts } = await play({ goal }, { designs: [designOf('skill tidy')], drafts });

  expect(texts[4].match(/(?<=error NoShebang in )[^:]+/g)).toEqual(scripts.toSorted());
  expect(verdict).toBe('PASS');
  for (const path of scripts) expect(`${execFileSync(join(folder, '.claude', path))}`).toBe('tidy\n');
});

it('asks for no #! line in a script that an update leaves as it is', async () => {
  const { play, write } = createStudio();
  write('.codex/skills/tidy/SKILL.md', markdown('tidy'));
  write('.codex/skills/tidy/scripts/tidy.sh', 'echo tidy');
  const drafts = [{ 'skills/tidy/tests/tidy.test.sh': 'sh scripts/tidy.sh' }];
  const result = await play({ mode: 'update', name: 'tidy' }, { designs: [designOf('skill tidy')], drafts });

  expect(result).toMatchObject({ verdict: 'PASS', drafts: 1 });
});

it('says ENVIRONMENT-SKIP when a test cannot be started, and WARN when a warning stays', async () => {
  const { play, env, root } = createStudio();
  env.PATH = root;
  const skill = { 'skills/tidy/SKILL.md': markdown('tidy'), 'skills/tidy/tests/test_it.py': 'def test_it(): pass' };
  const skipped = await play({ goal }, { designs: [designOf('skill tidy')], drafts: [skill] });
  const drafts = [{ 'commands/go.md': markdown('go', 'colour: red\n') }];
  const warned = await play({ goal }, { designs: [designOf('command go')], drafts });

  expect(skipped).toMatchObject({ verdict: 'ENVIRONMENT-SKIP', failure_kind: 'environment' });
  expect(warned).toMatchObject({ verdict: 'WARN', course: 'Understand Design Is Write Mend Install' });
});

it('checks programs that run each other, from files that came in the result', async () => {
  const outer =
    'initial: a\nstates: { a: { invoke: { src: program, input: { name: ship }, onDone: b } }, b: { type: final } }';
  const files = { 'outer.yaml': outer, [SHIP]: chart() };
  const designs = [designOf('program outer', 'program ship')];

  expect(await createStudio().play({ goal }, { designs, drafts: [() => ({ files })] })).toMatchObject({
    verdict: 'PASS',
  });
});

it.each([
  ['StrayFile', () => ({ files: { ...good, '.claude/settings.json': '{}' } })],
  ['RefusedPath', () => ({ files: { ...good, 'programs/ship/../../../../out.txt': 'x' } })],
  ['UnreadableFile', (folder) => symlinkSync(join(folder, '..'), join(folder, 'programs/ship'))],
  ['MissingFile', () => {}],
  ['TwoFiles', () => ({ files: { ...good, 'programs/ship.json': '{}' } })],
  ['WrongName', () => ({ files: { 'programs/ship.yaml': chart({ id: 'hello' }) } })],
])('installs nothing of a draft with the mistake %s', async (code, draft) => {
  const { play, folder } = createStudio();
  const { verdict, findings } = await play({ goal, max_rounds: 1 }, { drafts: [draft] });

  expect([verdict, findings[0].code]).toEqual(['FAIL', code]);
  expect(treeOf(folder)).toEqual({});
});

it('refuses a design that goes in a circle, and one that a link would lead out of the project', async () => {
  const { play, programs, home } = createStudio();
  const circle = designOf({ label: 'skill a', more: { uses: ['b'] } }, { label: 'skill b', more: { uses: ['a'] } });
  rmSync(programs, { recursive: true });
  symlinkSync(home, programs);
  const { state, reason, texts } = await play({ goal }, { designs: [circle, designOf('program ship')] });

  expect(texts[2]).toContain('in a circle: skill a, skill b');
  expect([state, reason]).toEqual(['aborted', expect.stringContaining('is a link')]);
});

it('lists what exists, and makes nothing twice', async () => {
  const { play, write } = createStudio();
  write('.claude/agents/tidy.md', markdown('tidy'));
  write(`${PROGRAMS}/old.py`, '');
  const result = await play({ goal: 'Tidy things.' }, { understood: { already_done_by: 'tidy' } });

  expect(result.texts[0]).toMatch(/exists already\n- agent tidy \(project\): Tidies up\.[\s\S]*old\.py/);
  expect(result).toMatchObject({ course: 'Understand', reason: expect.stringContaining('the agent tidy does this') });
});

it('holds a design and its files to the type rules, and offers to fill a gap', async () => {
  const { play, write, read } = createStudio();
  write('.claude/sequencer/types/brief.json', '{ "name": "brief" }');
  const reader = (type) => ({ label: 'command read', more: { consumes: [type] } });
  const writer = { label: 'command write', more: { produces: ['brief', 'notes'] } };
  const draft = (type) => ({
    'commands/read.md': markdown('read', `consumes: [${type}]\n`),
    'commands/write.md': markdown('write', 'produces: [brief, notes]\n'),
    'types/notes.json': '{ "name": "notes" }',
    'types/schemas/notes.json': '{ "type": "object" }',
  });
  const result = await play(
    { goal },
    {
      designs: [designOf(reader('briefs')), designOf(reader('brief')), designOf(reader('brief'), writer, 'type notes')],
      drafts: [draft('breif'), draft('brief')],
      decide: (text) => (text.includes('Nothing produces') ? { choice: 'fill the gaps' } : {}),
    },
  );

  expect(result).toMatchObject({
    verdict: 'PASS',
    course: 'Understand Design Design Is Design Is Write Mend Install Look',
  });
  expect(result.texts[4]).toContain('produce these types: brief');
  expect(result.texts[7]).toContain('UnknownType in commands/read.md');
  expect(read('.claude/sequencer/types/schemas/notes.json')).toBe('{ "type": "object" }');
});
