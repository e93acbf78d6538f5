import { expect, it } from 'vitest';
import { withTypes } from './support.js';

const done = { type: 'final' };
const step = (onDone, meta = {}, more = {}) => ({
  meta,
  invoke: { src: 'instruction', input: { text: 'Go.' }, onDone, ...more },
});
const running = (name, onDone) => ({ invoke: { src: 'program', input: { name }, onDone } });
const chart = (states, meta = {}) => ({ meta, initial: Object.keys(states)[0], states: { ...states, done } });
const [makes, needs] = [{ produces: ['menu'] }, { consumes: ['menu'] }];
const region = (meta) => chart({ working: step('done', meta) });
const both = (left, right, onDone, meta = {}) => ({ type: 'parallel', meta, onDone, states: { left, right } });

async function check(source, name = 'main.json') {
  const world = withTypes('menu');
  world.program('maker.json', JSON.stringify(region(makes)));
  world.program('eater.json', JSON.stringify(chart({ a: step('done') }, needs)));
  world.program(name, typeof source === 'string' ? source : JSON.stringify(source));
  return (await world.host().checkProgram('main')).problems;
}

it.each([
  ['a producer comes first', chart({ a: step('b', makes), b: step('done', needs) })],
  ['the program consumes it', chart({ b: step('done', needs) }, needs)],
  ['the input is optional', chart({ b: step('done', { consumes: [{ type: 'menu', required: false }] }) })],
  ['a wildcard produces it', chart({ a: step('b', { produces: '*' }), b: step('done', needs) })],
  [
    'each branch has a producer',
    chart({ a: step('b', makes, { onError: 'c' }), c: step('b', makes), b: step('done', needs) }),
  ],
  ['a region produces it before the join', chart({ a: both(region(makes), region(), 'b'), b: step('done', needs) })],
  ['a parallel state produces it', chart({ a: both(region(), region(), 'b', makes), b: step('done', needs) })],
  ['a compound state produces it', chart({ a: { ...region(), meta: makes, onDone: 'b' }, b: step('done', needs) })],
  ['another program produces it', chart({ a: running('maker', 'b'), b: step('done', needs) })],
  ['another program is fed', chart({ a: step('b', makes), b: running('eater', 'done') })],
  ['the program declares nothing', chart({ b: running('eater', 'done') })],
])('finds nothing when %s', async (_, source) => {
  expect(await check(source)).toEqual([]);
});

it.each([
  ['nothing produces it', chart({ b: step('done', needs) }), 'b'],
  ['the producer comes later', chart({ b: step('a', needs), a: step('done', makes) }), 'b'],
  ['only the step itself produces it', chart({ b: step('done', { ...needs, ...makes }) }), 'b'],
  ['the producer may fail', chart({ a: step('b', makes, { onError: 'b' }), b: step('done', needs) }), 'b'],
  ['the program may not be given it', chart({ b: step('done', needs) }, { consumes: 'menu?' }), 'b'],
  ['the producer runs beside it', chart({ a: both(region(makes), region(needs), 'done') }), 'a.right.working'],
  ['another program goes unfed', chart({ b: running('eater', 'done') }, { produces: ['tasting-note'] }), 'b'],
  ['the program only runs itself', chart({ a: running('main', 'b'), b: step('done', needs) }), 'b'],
])('reports the consumer when %s', async (_, source, state) => {
  expect(await check(source)).toMatchObject([{ severity: 'error', code: 'TypeNotProduced', state }]);
});

it('points at an unknown type, and at an entry that it cannot read', async () => {
  const source = 'meta:\n  produces:\n    - meun\n    - { typ: menu }\ninitial: a\nstates: { a: { type: final } }';
  expect(await check(source, 'main.yaml')).toMatchObject([
    { code: 'UnknownType', line: 3, message: expect.stringContaining('"menu" (near spelling)') },
    { code: 'InvalidDeclaration', line: 4 },
  ]);
});

const withChild = (first, inner, last, onError = 'undefined') => `import { instruction } from 'stepchart';
import { createMachine } from 'xstate';
const step = (onDone, meta, onError) => ({ meta, invoke: { src: instruction(), input: { text: 'Go.' }, onDone, onError } });
const child = createMachine({ initial: 'inner', states: {
  inner: step('done', ${JSON.stringify(inner)}, ${onError}), done: { type: 'final' } } });
export default createMachine({ initial: 'first', states: {
  first: step('calling', ${JSON.stringify(first)}),
  calling: { invoke: { src: child, onDone: 'last' } },
  last: step('done', ${JSON.stringify(last)}), done: { type: 'final' } } });`;

it.each([
  ['is fed by its parent', withChild(makes, needs, {}), []],
  ['is not fed', withChild({}, needs, makes), ['calling/inner']],
  ['feeds its parent', withChild({}, makes, needs), []],
  ['can end without producing', withChild({}, makes, needs, "'done'"), ['last']],
])('follows a child machine that %s', async (_, source, states) => {
  expect((await check(source, 'main.ts')).map(({ code, state }) => [code, state])).toEqual(
    states.map((state) => ['TypeNotProduced', state]),
  );
});

it('knows the types that a draft brings with it', async () => {
  const world = withTypes();
  const draft = world.write('draft/programs/new.json', JSON.stringify(region(makes)));
  expect((await world.host().checkProgram(draft)).problems).toMatchObject([{ code: 'UnknownType' }]);
  world.write('draft/types/menu.json', '{}');
  expect((await world.host().checkProgram(draft)).problems).toEqual([]);
});
