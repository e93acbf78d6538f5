import { expect, it } from 'vitest';
import { surveyTypes, validateArtifact } from '../../src/kit/index.js';
import { withTypes } from './support.js';

const withFields = (fields) => `---\n${fields}\n---\nDo it.\n`;

it.each([
  ['a.tasting.json', '{"batch": "7"}'],
  ['deep/down/a.tasting.yaml', 'batch: "7"\n---\nbatch: "8"\n'],
  ['a.tasting.yml', Buffer.from('\uFEFFbatch: "7"\r\n', 'utf16le')],
])('finds the type of %s, passes it, and names the rule that it cannot check', async (file, content) => {
  const world = withTypes();
  world.write(file, content);
  expect(await validateArtifact(world.host(), file)).toMatchObject({
    type: 'tasting-note',
    unchecked: [expect.stringContaining('Two people')],
  });
});

it.each([
  ['a.tasting.json', '{"score": "high"}', /\/batch: is required\n\/score: must be integer/],
  ['a.tasting.json', '{"batch": ', /not valid JSON/],
  ['a.tasting.json', '', /empty/],
  ['a.tasting.yaml', 'batch: "7"\n---\nscore: 1\n', /document 2, \/batch/],
  ['a.tasting.yaml', 'batch: "7"\n---\na: 1\na: 2\n', /yaml:4:1/],
  ['other.json', '{}', /No type has a file pattern/],
])('fails %s holding %j', async (file, content, message) => {
  const world = withTypes();
  world.write(file, content);
  await expect(validateArtifact(world.host(), file)).rejects.toThrow(message);
});

it('takes the closest pattern, asks when two tie, and says when no field was checked', async () => {
  const world = withTypes('menu');
  world.write(world.types.fileOf('page'), '{"filePattern": "*.{md,txt}"}');
  world.write('day.menu.md', 'Tea');
  expect(await validateArtifact(world.host(), 'day.menu.md')).toMatchObject({
    type: 'menu',
    unchecked: [expect.stringContaining('has no schema')],
  });
  world.write(world.types.fileOf('card'), '{"filePattern": "*.menu.md"}');
  await expect(validateArtifact(world.host(), 'day.menu.md')).rejects.toThrow('"card", "menu"');
  expect((await validateArtifact(world.host(), 'day.menu.md', 'card')).type).toBe('card');
});

it('exits 1 for an invalid file on the command line', async () => {
  const world = withTypes();
  world.write('out.json', '{}');
  const reply = await world.json(['types', 'validate', 'out.json', '--type', 'tasting-note']);
  expect([reply.exitCode, reply.problems]).toEqual([1, ['/batch: is required']]);
});

it('holds a real run until the produced file is valid', async () => {
  const world = withTypes();
  world.program(
    'taste',
    `import { effect, instruction } from 'stepchart';
import { validateArtifact } from 'stepchart/kit';
import { createMachine } from 'xstate';
export default createMachine({ initial: 'validating', states: {
  validating: { invoke: { src: effect({ run: (_, host) => validateArtifact(host, 'a.tasting.json') }), onDone: 'done', onError: 'mending' } },
  mending: { invoke: { src: instruction(), input: ({ event }) => ({ text: event.error.message }), onDone: 'validating' } },
  done: { type: 'final' } } });`,
  );
  world.write('a.tasting.json', '{}');
  expect((await world.json(['start', 'taste'])).last_yield.text).toContain('/batch: is required');
  world.write('a.tasting.json', '{"batch": "7"}');
  expect((await world.json(['start', 'taste'])).state).toBe('completed');
});

it('connects programs, skills and agents, and parts real gaps from optional ones', async () => {
  const world = withTypes('order', 'menu', 'price-list', 'stock-list', 'photo');
  world.program('serve.yaml', 'meta: { consumes: [menu, order] }\ninitial: a\nstates: { a: { type: final } }');
  world.write(
    '.claude/skills/cook/SKILL.md',
    withFields('metadata:\n  produces: menu\n  consumes: price-list, photo?'),
  );
  world.write(
    '.claude/agents/clerk.md',
    withFields('produces: ["*-list", "order: What a guest wants"]\nconsumes: [order, menus]'),
  );
  world.write('agents/filer/agent.yaml', 'artifact_metadata:\n  consumes: [{ type: "*", required: false }]');

  const graph = await world.json(['types', 'graph']);
  expect(graph.edges.filter(({ optional }) => !optional)).toMatchObject([
    { from: 'skill:cook', to: 'program:serve', type: 'menu', wildcard: false },
    { from: 'agent:clerk', to: 'program:serve', type: 'order' },
    { from: 'agent:clerk', to: 'skill:cook', type: 'price-list', wildcard: true },
  ]);
  expect(graph.edges.filter(({ to }) => to === 'agent:filer')).toHaveLength(3);
  expect(graph.gaps).toEqual(['menus', 'order'].map((type) => ({ type, consumers: ['agent:clerk'] })));
  expect(graph.optionalGaps).toEqual([{ type: 'photo', consumers: ['skill:cook'] }]);
  expect(graph.onlyByWildcard).toEqual([{ type: 'price-list', consumers: ['skill:cook'] }]);
  expect(graph.problems).toMatchObject([
    { code: 'UnknownType', message: expect.stringContaining('"menu" (singular)') },
  ]);
});

it('surveys the project as it would be with a candidate', async () => {
  const world = withTypes('order');
  world.write('.claude/agents/waiter.md', withFields('description: Not quite: YAML\nconsumes:\n  - order\n  - tip'));
  const candidates = [
    world.write('draft/skills/ask/SKILL.md', withFields('produces: [order, bill, 7]')),
    world.write('draft/types/bill.json', '{}'),
  ];
  const { types, gaps, problems } = await surveyTypes(world.host(), candidates);
  expect(types.map(({ name }) => name)).toEqual(['order', 'tasting-note', 'bill']);
  expect(gaps.map(({ type }) => type)).toEqual(['tip']);
  expect(problems).toMatchObject([{ code: 'InvalidDeclaration', file: candidates[0] }]);
});
