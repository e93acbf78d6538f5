import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { diagramOf } from '../../src/analysis/export/diagram/diagramOf.js';
import { exportAs } from '../../src/analysis/export/exportAs.js';
import { statesOf } from '../../src/steps/chart.js';
import { createHarness } from '../support/harness.js';
import { createWorld } from '../support/world.js';
import { extractMachines, outlineOf } from './extractMachines.js';
import { open } from './support.js';

const written = `id: grade
meta: { params: { type: object, properties: { essay: { type: string, default: On rivers } } } }
initial: marking
states:
  marking:
    invoke:
      src: instruction
      input:
        text: "Mark {{ params.essay }}"
        schema: { type: object, properties: { mark: { type: integer } }, required: [mark] }
      onDone: [{ guard: event.output.mark > 5, target: passed }, { target: failed }]
  passed: { type: final, meta: { requires: [marking] } }
  failed: { type: final, tags: abort, description: The mark is too low. }
output: { mark: "{{ steps.marking.mark }}" }
`;

const drawn = `id: kettle
initial: cold
states:
  cold: { description: Fill it., on: { switch on: heating } }
  heating:
    always: [{ guard: the water boils, target: hot }]
    on: { switch off: cold }
  hot: { type: final }
`;

async function play(file, source, results) {
  const harness = createHarness();
  harness.write(`${harness.programs}/${file}`, source);
  const run = await harness.start(parse(source).id);
  const views = [run.first];
  for (const result of results) views.push(await run.answer(result));
  return views.map(({ state, last_yield }) => ({ state, last_yield }));
}

it.each([
  ['a written chart', written, [{ mark: 'high' }, { mark: 7 }], 'completed'],
  ['a written chart that aborts', written, [{ mark: 2 }], 'aborted'],
  ['a drawing', drawn, [{ event: 'switch on' }], 'awaiting_result'],
])('exports %s as JSON that behaves the same', async (_, source, results, end) => {
  const json = await exportAs('json', await open(createWorld().write('chart.yaml', source)));
  const before = await play('chart.yaml', source, results);

  expect(JSON.parse(json)).toEqual(parse(source));
  expect(await play('copy.json', json, results)).toEqual(before);
  expect(before.at(-1).state).toBe(end);
});

const examples = readdirSync('docs/examples')
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => readFileSync(`docs/examples/${name}`, 'utf8'));

it.each([written, drawn, ...examples])("writes source that Stately's extractor reads whole (%#)", async (source) => {
  const program = await open(createWorld().write('chart.yaml', source));

  expect(extractMachines(await exportAs('xstate', program)).map((config) => outlineOf(config))).toEqual([
    outlineOf(parse(source)),
  ]);
});

it('draws what the author drew, under the paths that a run has, and nothing that was added to run it', async () => {
  const program = await open(createWorld().write('chart.yaml', drawn));
  const { root, edges } = diagramOf(program);

  expect(root.children.map(({ path, notes, children }) => [path, notes.length, children.length])).toEqual([
    ['cold', 0, 0],
    ['heating', 0, 0],
    ['hot', 1, 0],
  ]);
  expect([...statesOf(program.bundle.machine).keys()]).toEqual(expect.arrayContaining(['cold', 'heating', 'hot']));
  expect(edges.map(({ label }) => label)).toEqual(['switch on', '[the water boils]', 'switch off']);
});

it('draws older syntax', async () => {
  const chart = `key: lamp
initial: lit
states:
  lit:
    initial: dim
    states: { dim: { on: { up: { bright: { cond: hasPower } } } }, bright: {}, last: { history: true } }
    on: { cut: dark }
  dark: { on: { restore: lit.last, reset: { target: "#lamp.lit", cond: isSafe } } }
`;
  const { root, edges } = diagramOf(await open(createWorld().write('lamp.yaml', chart)));

  expect(root.children[0].children.map(({ type }) => type)).toEqual(['atomic', 'atomic', 'history']);
  expect(edges.map(({ source, label, target }) => `${source} ${label} ${target}`)).toEqual([
    'lit cut dark',
    'lit.dim up [hasPower] lit.bright',
    'dark restore lit.last',
    'dark reset [isSafe] lit',
  ]);
});

it('shows the older `in` as a condition, and the older `data` as an input', async () => {
  const chart = `initial: testing
states:
  testing:
    invoke: { src: command, data: { check: test }, onDone: [{ in: testing, cond: isLate, target: done }, { in: done, target: done }] }
  done: { type: final }
`;
  const { root, edges } = diagramOf(await open(createWorld().write('old.yaml', chart)));

  expect(root.children[0].notes).toEqual([{ kind: 'command', text: 'command: test' }]);
  expect(edges.map(({ label }) => label)).toEqual(['done [isLate, and in "testing"]', 'done [in "done"]']);
});
