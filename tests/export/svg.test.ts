import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createMachine } from 'xstate';
import { diagramOf } from '../../src/analysis/export/diagram/diagramOf.js';
import { exportAs } from '../../src/analysis/export/exportAs.js';
import { layoutOf } from '../../src/analysis/export/svg/layoutOf.js';
import { statePath, statesOf } from '../../src/steps/chart.js';
import { sized } from '../support/sized.js';
import { layoutFaults } from './layoutFaults.js';
import { randomMachines } from './randomMachines.js';
import { awkwardTexts, open, programFiles, programWith, release } from './support.js';

const decode = (xml) => xml.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const matches = (svg, pattern) => [...svg.matchAll(pattern)].map(([, text]) => decode(text));

/** The ends of every transition, as XState itself resolves them. */
const endsIn = (machine) =>
  [...statesOf(machine).values()]
    .flatMap((state) => [...[...state.transitions.values()].flat(), ...(state.always ?? [])])
    .flatMap(({ source, target = [] }) => target.map((one) => [statePath(source), statePath(one)]))
    .sort();
const endsOf = ({ edges }) =>
  edges
    .filter(({ kind }) => kind !== 'default')
    .map(({ source, target }) => [source, target])
    .sort();

it.each(programFiles)('draws every state and transition of %s with nothing overlapping', async (file) => {
  const program = await open(file);
  const { machine } = program.bundle;
  const diagram = diagramOf(program);

  expect(matches(await exportAs('svg', program), /data-state="(.*?)"/g)).toEqual(
    [...statesOf(machine).keys()].slice(1),
  );
  expect(endsOf(diagram)).toEqual(endsIn(machine));
  expect(layoutFaults(await layoutOf(diagram))).toEqual([]);
});

it('does so for generated charts too', async () => {
  const property = fc.asyncProperty(randomMachines, async (machine) => {
    const diagram = diagramOf(programWith(machine));

    expect(endsOf(diagram)).toEqual(endsIn(machine));
    expect(layoutFaults(await layoutOf(diagram))).toEqual([]);
  });

  await fc.assert(property, { seed: 1, numRuns: sized({ quick: 20, long: 60 }), endOnFailure: true });
});

it('lays out a chart of 200 states, in phases that can each fail', async () => {
  const chain = (name, length, stateOf) => ({
    initial: `${name}0`,
    states: Object.fromEntries(
      Array.from({ length }, (_, index) => [name + index, stateOf(name + ((index + 1) % length))]),
    ),
  });
  const steps = () => chain('step', 19, (next) => ({ on: { next, retry: 'step0', fail: '#top.phase9' } }));
  const machine = createMachine({ id: 'top', ...chain('phase', 10, (next) => ({ ...steps(), on: { skip: next } })) });

  expect(layoutFaults(await layoutOf(diagramOf(programWith(machine))))).toEqual([]);
});

it('names each kind of step, state and transition in words, and gives each kind its own icon', async () => {
  const svg = await exportAs('svg', await open(release));
  const icons = new Map([...svg.matchAll(/class="icon of-(\w+)".*? d="(.*?)"/g)].map(([, kind, path]) => [kind, path]));

  expect(matches(svg, /<text .*?>(.*?)<\/text>/g)).toEqual(
    expect.arrayContaining([
      ...['instruction: write', 'command: test', 'approval: signOff', 'effect: upload', 'program: review-rounds'],
      ...['machine: announce', 'parallel', 'final', 'abort', 'deep history', 'requires testing since writing'],
      ...['done', 'error', 'pause', 'after 1 d', 'after patience', '[context.tries > 3]', '[else]', 'ping / count'],
    ]),
  );
  expect(svg).toContain('fanOut of machines');
  expect(new Set(icons.values()).size).toBe(13);
});

it.each(awkwardTexts)('keeps %j as text, whole in a title', async (text) => {
  const states = { [text]: { description: text, on: { go: { guard: text, target: '#end' } } }, end: { id: 'end' } };
  const svg = await exportAs('svg', programWith(createMachine({}), { name: text, source: { chart: { states } } }));
  const shown = text.replace('\u0007', '\uFFFD');

  expect(svg.replace(/<\/?(svg|title|style|rect|g|text|path|circle)( [\w-]+="[^"<]*")*\/?>|&#\d+;/g, '')).not.toMatch(
    /[<&]/,
  );
  expect(matches(svg, /<title>(.*?)<\/title>/g)).toEqual(expect.arrayContaining([shown, `go [${shown}]`]));
});

it('cuts a long text, and needs nothing from outside in light or dark', async () => {
  const svg = await exportAs('svg', programWith(createMachine({ description: 'word '.repeat(5000) })));

  expect(matches(svg, /<text class="description".*?>(.*?)<\/text>/g).join('\n')).toMatch(/^.{9,99}\n.+\n.+…$/);
  expect(svg).toMatch(/\.page.*#ffffff.*prefers-color-scheme:dark.*\.page/s);
  expect(svg).not.toMatch(/href|url\(|@import/);
});

it("keeps the README's picture current", async () => {
  const remedy = 'stepchart export docs/examples/fix-bug.ts --format svg --output docs/images/fix-bug.svg';

  expect(readFileSync('docs/images/fix-bug.svg', 'utf8'), remedy).toBe(
    `${await exportAs('svg', await open('docs/examples/fix-bug.ts'))}\n`,
  );
});
