import { expect, it } from 'vitest';
import { readChart, startChart } from './support.js';

const withState = (state) => `initial: a\nstates:\n  b: { type: final }\n  a:\n    ${state}\n`;
const step = (input) => `invoke: { src: instruction, input: ${input}, onDone: b }`;

it('gives one bundle however the file was saved', async () => {
  const json = '{\n"initial": "a", "states": {"a": {"type": "final", "description": "é"}}\n}';
  const files = [
    [json, 'a.json'],
    [`\uFEFF// A comment\r\n${json.replace('\n}', ',\r\n}')}`, 'a.json'],
    [Buffer.from(`\uFEFF${json}`, 'utf16le'), 'a.json'],
    ['# A comment\r\ninitial: a\r\nstates:\r\n  a: { <<: { type: final }, description: é }\r\n', 'a.yml'],
  ];
  const readings = await Promise.all(files.map(([content, name]) => readChart(content, name)));

  expect(new Set(readings.map(({ program }) => program.bundle.hash)).size).toBe(1);
});

it.each([
  ['always: c', 13, /no state from here/],
  ['invok: {}', 5, /Did you mean "invoke"/],
  [step('{ text: "{{ a" }'), 48, /not a valid template/],
  [step('{ text: "{{ 1 | nope }}" }'), 48, /undefined filter/],
  [step(`{ text: "{% include 'notes' %}" }`), 48, /no tag may read a file/],
  [step('{ text: x, shema: 1 }'), 58, /"schema"/],
  ['invoke: { src: command, input: { argv: npm test } }', 29, /no shell/],
  ['meta: { requires: nope }', 23, /no state of this machine/],
])('refuses %s with its place', async (state, column, message) => {
  const { problem } = await readChart(withState(state));

  expect(problem).toMatchObject({ line: 5, column, state: 'a', message: expect.stringMatching(message) });
});

const bomb = Array.from({ length: 30 }, (_, n) => `k${n + 1}: &k${n + 1} [*k${n}, *k${n}, *k${n}]`).join('\n');

it.each([
  ['an alias bomb', `k0: &k0 x\n${bomb}`, 'a.yaml', /Aliases/],
  ['an alias that holds itself', 'a: &a [*a]', 'a.yaml', /holds itself/],
  ['deep YAML', `a: ${'['.repeat(50_000)}`, 'a.yaml', /nested/],
  ['deep JSON', `{"a":${'['.repeat(50_000)}${']'.repeat(50_000)}}`, 'a.json', /nested/],
  ['a YAML key that stands twice', 'a: 1\na: 2', 'a.yaml', /twice/],
  ['a JSON key that stands twice', '{"a": 1, "a": 2}', 'a.json', /twice/],
  ['a template without quotes', 'a: {{ params.a }}', 'a.yaml', /in quotes/],
  ['a Markdown fence', '```yaml\na: 1\n```', 'a.yaml', /fence/],
  ['a no-break space after a key', 'a:\u00A01\nb: 2', 'a.yaml', /no-break/],
  ['an empty file', '', 'a.yaml', /underscore/],
])('refuses %s', async (_, content, name, message) => {
  expect((await readChart(content, name)).problem).toMatchObject({
    line: expect.any(Number),
    message: expect.stringMatching(message),
  });
});

it("does not start a later folder's program in the place of a broken chart", async () => {
  const { harness } = await startChart(withState('always: b'));
  harness.write('.claude/sequencer/programs/hello.yaml', withState('always: c'));

  expect((await harness.start('hello')).first).toMatchObject({
    error: 'StartFailed',
    message: expect.stringContaining('hello.yaml:5:13'),
  });
});

it('follows a renamed state, with its result, under migrate', async () => {
  const named = (one, two) => `initial: ${one}
states:
  ${one}: { invoke: { src: instruction, input: { text: One }, onDone: ${two} } }
  ${two}: { invoke: { src: instruction, input: { text: Two }, onDone: end } }
  end: { type: final }
output: ["{{ steps.${one} }}", "{{ steps.${two} }}"]`;
  const run = await startChart(named('a', 'b'));
  await run.answer(1);
  run.harness.write(run.file, named('x', 'y'));
  await run.migrate({ map: { a: 'x', b: 'y' } });

  expect((await run.answer(2)).last_yield.summary).toEqual([1, 2]);
  expect((await run.snapshot()).state.root.context.steps).toEqual({ x: 1, y: 2 });
});
