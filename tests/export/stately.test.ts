import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createMachine } from 'xstate';
import { itemLogicOf } from '../../src/analysis/export/actorKindOf.js';
import { exportAs } from '../../src/analysis/export/exportAs.js';
import { machinesWithin } from '../../src/steps/chart.js';
import { createWorld } from '../support/world.js';
import { extractMachines, outlineOf } from './extractMachines.js';
import { awkwardTexts, bundledFiles, open, programFiles, programWith, release } from './support.js';

it.each(bundledFiles)("lets Stately's extractor find every state and transition in %s", async (file) => {
  const { machine } = (await open(file)).bundle;

  expect(extractMachines(readFileSync(file, 'utf8')).map((config) => outlineOf(config))).toContainEqual(
    outlineOf(machine.config),
  );
});

it.each(programFiles)('lets it find those of every machine in the xstate export of %s', async (file) => {
  const program = await open(file);
  const machines = [...machinesWithin(program.bundle.machine)].filter((machine) => !itemLogicOf(machine));
  const found = extractMachines(await exportAs('xstate', program)).map((config) => outlineOf(config));

  expect(found[0]).toEqual(outlineOf(program.bundle.machine.config));
  expect(found.sort()).toEqual(machines.map(({ config }) => outlineOf(config)).sort());
});

it.each(programFiles)('exports %s as JSON from which XState builds the same chart', async (file) => {
  const program = await open(file);
  const rebuilt = createMachine(JSON.parse(await exportAs('json', program)));

  expect(outlineOf(rebuilt.config)).toEqual(outlineOf(program.bundle.machine.config));
});

it('keeps names and data, and puts placeholders for inline code', async () => {
  const { states, meta, context } = JSON.parse(await exportAs('json', await open(release)));

  expect(states.working.states.writing).toEqual({
    tags: ['agent'],
    entry: [{ type: 'count' }, { type: 'inline:release.working.writing#entry[1]' }],
    invoke: { src: 'write', onDone: [{ target: 'checking' }], onError: [{ target: 'writing', reenter: true }] },
  });
  expect(states.working.states.where).toEqual({ type: 'history', history: 'deep', target: 'writing' });
  expect(states.deciding.always[1]).toEqual({
    guard: 'inline:release.deciding#always[1]#guard',
    target: 'cancelled',
    description: 'Too many tries.',
  });
  expect(states.uploading.meta.requires).toEqual([{ step: 'testing', since: 'writing' }, 'approving']);
  expect([Object.keys(meta.events).length, context]).toEqual([5, { tries: 0 }]);
});

it('leaves out of meta what JSON cannot hold', async () => {
  const meta = { owner: 'Ada', size: 1n, format: () => '' };
  meta.self = meta;

  expect(JSON.parse(await exportAs('json', programWith(createMachine({ meta })))).meta).toEqual({ owner: 'Ada' });
});

it('writes a module that loads, with its child machines joined to their parent', async () => {
  const file = createWorld().write('copy.js', await exportAs('xstate', await open(release)));
  const { machine } = (await open(file)).bundle;

  expect([...machinesWithin(machine)].map(({ id }) => id)).toEqual(['release', 'announce']);
});

it('keeps any name and description as the same text in the source', async () => {
  const states = Object.fromEntries(awkwardTexts.map((text) => [text, { description: text }]));
  const chart = { id: 'odd', type: 'parallel', states };
  const source = await exportAs('xstate', programWith(createMachine({}), { source: { chart } }));
  const build = new Function('createMachine', source.replace(/^import.*/, '').replace('export default', 'return'));

  expect(JSON.stringify(build((config) => config))).toBe(JSON.stringify(chart));
});
