import { expect, it } from 'vitest';

import { FAIL, importFiles, importOne } from './support.js';

const edges = (text) => text.split(' ').map((pair) => ({ id: pair, from: pair.split('>')[0], to: pair.split('>')[1] }));
const plugin = (steps, transitions, rest = {}, page = '') =>
  importOne(
    {
      'essay/manifest.json': { ...rest, graph: { steps, transitions: edges(transitions) } },
      'essay/workflow.md': `---\nname: essay\ndescription: Write: then polish.\n---\n${page}`,
    },
    { path: 'essay' },
  );
const steps = (ids) => ids.split(' ').map((id) => ({ id }));

it('carries inputs, templates, outputs and the prose of each step', async () => {
  const { play } = await plugin(
    [
      {
        id: 'write',
        agent: 'worker',
        prompt_variant: 'author',
        template: '{{ kind }}',
        description: 'On {{ inputs.topic }}.',
      },
      { id: 'file', description: 'File {{ steps.write.outputs.path }} as {{ mystery }}.' },
    ],
    'write>file',
    {
      inputs: [
        { name: 'topic', type: 'string', required: true },
        { name: 'kind', default: 'memo' },
      ],
      outputs: [{ name: 'link', type: 'artifact_uri' }],
    },
    '# essay\n\nStay polite.\n\n## Step: file\n\nUse the blue folder.',
  );
  const { texts, summary } = await play({ params: { topic: 'bees' } });

  expect(texts.write).toMatch(/On bees\..*author.*template memo.*Write: then polish.*Stay polite/s);
  expect(texts.write).not.toContain('blue folder');
  expect(texts.file).toMatch(/File path of write as \{\{ mystery \}\}.*blue folder/s);
  expect(summary.link).toBe('link of file');
});

it('leads a rejected review back with its note, a bounded number of times', async () => {
  const { play } = await plugin(
    [{ id: 'write' }, { id: 'review', gate: { type: 'review', prompt: 'Good enough?' } }],
    'write>review review>write',
    { dynamic_branches: [{ step: 'review', judge: 'llm-judge', transitions: ['review>write'] }] },
  );
  const once = await play({ answers: { 'approve-review': [FAIL] } });
  const never = await play({ answers: { review: { next: 'write' } } });

  expect(once.order.join(' ')).toBe('write review approve-review write review approve-review');
  expect([once.state, once.texts.write]).toEqual(['completed', expect.stringContaining('No to approve-review.')]);
  expect([never.state, never.order.length]).toEqual(['aborted', 8]);
});

it('comes back from a detour, which a rejection takes too, and never finishes in it', async () => {
  const { play } = await plugin(
    [{ id: 'review', gate: { type: 'review' } }, ...steps('revise publish')],
    'review>revise revise>review review>publish',
    { dynamic_branches: [{ step: 'review', transitions: ['review>revise', 'review>publish'] }] },
  );
  const once = await play({ answers: { 'approve-review': [FAIL] } });
  const ever = await play({ answers: { review: { next: 'revise' } } });

  expect(once.order.join(' ')).toBe('review approve-review revise review approve-review publish');
  expect([ever.state, ever.order.length]).toEqual(['aborted', 7]);
});

it.each([
  ['review', 'Fine before saving?', 'edit approve-save edit approve-save save mail'],
  ['review', 'OK to save?', 'edit approve-save edit approve-save save mail'],
  ['approve', 'Fine before it is mailed?', 'edit save approve-save edit save approve-save mail'],
])('asks the %s gate %j ahead of what it guards, and goes back if it is rejected', async (type, prompt, order) => {
  const { play } = await plugin(
    [{ id: 'edit' }, { id: 'save', gate: { type, prompt } }, { id: 'mail' }],
    'edit>save save>mail save>edit',
  );

  expect((await play({ answers: { 'approve-save': [FAIL] } })).order.join(' ')).toBe(order);
});

it('asks for leave and for input before the step, and lets a person choose a branch', async () => {
  const { play } = await plugin(
    [
      { id: 'plan', gate: { type: 'input', prompt: 'Which budget?' } },
      { id: 'pick', gate: { type: 'choose', prompt: 'Where to?' } },
      { id: 'print' },
      { id: 'post', gate: { type: 'review', prompt: 'Look before it goes out?' } },
    ],
    'plan>pick pick>print pick>post',
    { dynamic_branches: [{ step: 'pick', transitions: ['pick>print', 'pick>post'] }] },
  );
  const answers = { 'input-plan': { note: 'Ten coins.' }, 'choose-pick': { choice: 'post' }, 'approve-post': FAIL };
  const { order, texts, state } = await play({ answers });

  expect([order.join(' '), state]).toEqual(['input-plan plan pick choose-pick approve-post', 'aborted']);
  expect(texts.plan).toContain('Ten coins.');
});

it.each([
  ['new', 'draft save'],
  ['audit', 'open judge save'],
  ['drop', 'open save'],
])('passes control on through skipped steps in the mode %s', async (mode, order) => {
  const { play } = await plugin(
    [
      { id: 'open', when: "mode != 'new'" },
      { id: 'draft', when: "mode == 'new' || mode == 'edit'" },
      { id: 'judge', when: "mode == 'audit'" },
      { id: 'save' },
    ],
    'open>draft open>judge draft>save judge>save save>draft',
    {
      inputs: [{ name: 'mode', type: 'enum', values: ['new', 'edit', 'audit', 'drop'] }],
      dynamic_branches: [{ step: 'open', judge: 'rule', transitions: ['open>draft', 'open>judge'] }],
    },
  );

  expect((await play({ params: { mode } })).order.join(' ')).toBe(order);
});

it('does every branch of a fork that nobody judges, and then what they share, once', async () => {
  const { play } = await plugin(steps('a z b c d e'), 'a>b a>c a>z b>d b>e d>z e>z c>z');

  expect((await play()).order.join(' ')).toBe('a b d e c z');
});

it('follows only the branch that the agent judges right', async () => {
  const { play } = await plugin(steps('a b c z'), 'a>b a>c b>z c>z', {
    dynamic_branches: [{ step: 'a', judge: 'llm-judge', transitions: ['a>b', 'a>c'] }],
  });

  expect((await play({ answers: { a: { next: 'c' } } })).order).toEqual(['a', 'c', 'z']);
});

const parent = (inputs) => `---
name: book
inputs: [{ name: title, type: string, required: true }, { name: pages, type: int, default: 3 }]
graph:
  steps:
    - { id: first, workflow: chapter, inputs: ${inputs} }
    - { id: bind, description: "Bind {{ steps.first.outputs.text }}." }
---`;
const chapter = `---
name: chapter
inputs: [{ name: about, type: string, required: true }, { name: length, type: int }]
outputs: [{ name: text }]
graph: { steps: [{ id: write, description: "Write on {{ about }}." }] }
---`;

it('runs a child that is imported with it as a program, from manifests in frontmatter', async () => {
  const files = {
    'w/book/SKILL.md': parent('{ about: "{{ title }}", length: "{{ pages }}" }'),
    'w/chapter/SKILL.md': chapter,
  };
  const { chart, play } = await importOne(files, { path: 'w' });
  const { texts } = await play({ params: { title: 'Moths' } });

  expect(chart).toContain('src: program');
  expect(texts.first).toContain('Write on Moths.');
  expect(texts.bind).toContain('Bind text of first.');
});

it.each([
  ['{ length: 2 }', /about/],
  ['{ about: x, colour: red }', /no param "colour"/],
  ['{ about: x, length: "{{ title }}" }', /length/],
])('makes an instruction of a child whose params do not fit %s', async (inputs, cause) => {
  const { world } = await importFiles({ 'chapter/SKILL.md': chapter });
  const { chart, warned } = await importOne({ 'book/SKILL.md': parent(inputs) }, { world });

  expect(chart).not.toContain('src: program');
  expect(warned).toEqual([expect.stringMatching(/^6: The child workflow "chapter" becomes an instruction/)]);
  expect(warned[0]).toMatch(cause);
});

it('gives the agent the inputs of a child that does not exist', async () => {
  const { play } = await importOne({ 'book/SKILL.md': parent('{ about: "{{ title }}" }') });
  const { texts, state } = await play({ params: { title: 'Moths' } });

  expect([state, texts.first]).toEqual(['completed', expect.stringMatching(/workflow chapter.*- about: Moths/s)]);
  expect(texts.bind).toContain('Bind text of first.');
});
