import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, it } from 'vitest';
import { catalogueOf } from '../../src/kit/types/catalogue.js';
import { readDescription } from '../../src/kit/types/define/readDescription.js';
import { suggestTypes } from '../../src/kit/types/suggestTypes.js';
import { createQuickWorld } from '../support/quickWorld.js';
import { tastingNote, withTypes } from './support.js';

const TYPES = '.claude/sequencer/types';
const read = (content, name = 'type.md') => readDescription(createQuickWorld().write(name, content));

it('adds a type with its schema and catalogue, and replaces it only by force', async () => {
  const world = createQuickWorld();
  world.write('note.md', tastingNote);
  expect(await world.json(['types', 'add', 'note.md'])).toMatchObject({ name: 'tasting-note', warnings: [] });
  expect(JSON.parse(world.read(`${TYPES}/schemas/tasting-note.json`))).toMatchObject({
    required: ['batch'],
    properties: { score: { type: 'integer' }, aromas: { type: 'array', items: { type: 'string' } } },
  });

  world.write('note.md', tastingNote.replace('of tea', 'of coffee'));
  expect(await world.cli(['types', 'add', 'note.md'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--force'),
  });
  expect(world.read(`${TYPES}/CATALOGUE.md`)).toContain('of tea');
  expect((await world.json(['types', 'add', 'note.md', '--force'])).outcome).toBe('replaced');
  expect(world.read(`${TYPES}/CATALOGUE.md`)).toContain('of coffee');
});

it.each([
  ['deeper headings in capitals', tastingNote.replace(/^# ([^:]+)/gm, (_, key) => `### ${key.toUpperCase()}`)],
  ['values below headings without colons', tastingNote.replace(/^# ([^:]+): ?/gm, '## $1\n\n')],
  ['bold labels', tastingNote.replace(/^# ([^:]+):/gm, '**$1**:').replace('*.tasting.*', '`*.tasting.*`')],
  ['colons within the bold', tastingNote.replace(/^# ([^:]+):/gm, '**$1:**')],
  ['underlined headings', tastingNote.replace(/^# ([^:]+): ?/gm, '$1\n----\n')],
  ['numbered items with names in code', tastingNote.replace(/^- (batch|score|aromas)/gm, '1. `$1`')],
  ['a comment', tastingNote.replace('# Format', '<!--\n# Format: YAML\n-->\n# Format')],
  ['a byte-order mark and CRLF', `\uFEFF${tastingNote.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${tastingNote}`, 'utf16le')],
])('reads a description with %s like a plain one', (_, content) => {
  expect(read(content)).toEqual(read(tastingNote));
});

it('says what it filled in and what it left out, and reads no heading in a code block', () => {
  const { type, schema, warnings } = read('# brew-log\n\n## Format: YAML\n\n## Example\n```\n# Name: other\n```\n');
  expect(type).toMatchObject({ name: 'brew-log', filePattern: '*.brew-log.yaml', contentType: 'application/yaml' });
  expect(schema).toBeUndefined();
  expect(warnings.join('\n')).toMatch(/no purpose.*no file pattern.*no schema.*"Example"/s);
});

it('reads a description in JSON, and keeps the keys that it does not use', () => {
  const properties = { kilos: { type: 'number', minimum: 0 } };
  const source = { name: 'harvest', schema_properties: properties, required_fields: ['kilos'], owner: 'farm' };
  expect(read(JSON.stringify(source), 'type.json')).toMatchObject({
    type: { name: 'harvest', extra: { owner: 'farm' } },
    schema: { properties, required: ['kilos'] },
  });
});

it.each([
  ['# Name: ../../config', /cannot be a type's name/],
  ['# Name: Tea Notes', /cannot be a type's name/],
  ['# Purpose: none', /has no name/],
  ['{"name": "a", "schema_properties": {"b": {"type": "word"}}}', /Schema is not valid/],
  ['{"artifact_types": []}', /types import/],
])('refuses the description %s', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

it('imports a registry, and tells of all that it does not take', async () => {
  const world = withTypes();
  world.write('old/schemas/blend.json', '{"type": "object"}');
  world.write('outside.json', '{"type": "object"}');
  const entries = [
    { name: 'blend', description: 'A mix', file_pattern: '', schema: 'schemas/blend.json', owner: 'lab' },
    { name: 'blend', description: 'Another mix' },
    { name: 'label', schema: '../outside.json' },
    { name: 'tasting-note', description: 'Theirs' },
    { name: '../escape' },
  ];
  const args = ['types', 'import', world.write('old/registry/all.json', JSON.stringify({ artifact_types: entries }))];

  const report = await world.json(args);
  expect(report).toMatchObject({ added: ['blend', 'label'], kept: ['tasting-note'] });
  expect([report.exitCode, ...report.refused]).toEqual([
    1,
    expect.stringMatching(/Entry 2/),
    expect.stringMatching(/Entry 5/),
  ]);
  expect(report.warnings[0]).toMatch(/label: .*lies outside/);
  expect(readdirSync(`${world.types.path}/schemas`)).toEqual(['blend.json', 'tasting-note.json']);
  expect(world.types.read('blend').extra).toEqual({ owner: 'lab' });
  expect(world.types.read('tasting-note').description).toContain('tea');
  expect(await world.json([...args, '--force'])).toMatchObject({
    replaced: ['tasting-note'],
    unchanged: ['blend', 'label'],
  });
});

it('checks names: details, a missing schema, and suggestions with reasons', async () => {
  const world = withTypes('green-blend', 'blends', 'bland');
  const reply = await world.json(['types', 'check', 'tasting-note', 'bland', 'blend']);
  expect(reply.exitCode).toBe(1);
  expect(reply.types).toMatchObject([
    { ok: true, filePattern: '*.tasting.*', warnings: [] },
    { ok: true, warnings: [expect.stringContaining('schema is missing')] },
    {
      ok: false,
      suggestions: [
        { name: 'blends', reason: 'plural' },
        { name: 'bland', reason: 'near spelling' },
        { name: 'green-blend', reason: 'more specific variant' },
      ],
    },
  ]);
});

it('suggests the right name after any one slip, however many variants crowd it', () => {
  const bases = ['tea', 'leaf', 'kettle', 'cup'].flatMap((a) => ['log', 'plan', 'map'].map((b) => `${a}-${b}`));
  const names = bases.flatMap((base) => [base, `${base}s`, ...['old', 'new', 'daily'].map((c) => `${c}-${base}`)]);
  const missed = names.flatMap((name) =>
    [...name]
      .flatMap((letter, at) => {
        const [head, tail] = [name.slice(0, at), name.slice(at + 1)];
        return [head + tail, head + letter + letter + tail, head + tail.slice(0, 1) + letter + tail.slice(1)];
      })
      .filter((slip) => !names.includes(slip) && !suggestTypes(slip, names).some((one) => one.name === name)),
  );
  expect(missed).toEqual([]);
});

it('keeps any description as text in the catalogue', () => {
  const marks = fc.constantFrom(...'ab1. -+=#*_`[]()<>&!|\\\n', '<b>', '&amp;', '```');
  const property = fc.property(fc.string({ unit: marks }), (text) => {
    const description = `${text}z`;
    const [, , , paragraph] = fromMarkdown(catalogueOf([{ name: 'a', description }])).children;
    expect(paragraph).toMatchObject({ type: 'paragraph', children: [{ type: 'text' }] });
    expect(paragraph.children[0].value).toBe(description.replace(/\s+/g, ' ').trim());
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
