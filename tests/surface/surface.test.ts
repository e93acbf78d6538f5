import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { createCli } from '../../src/cli/createCli.js';
import { createWorld } from '../support/world.js';
import { declarationsOf } from './declarationsOf.js';

const read = (file) => readFileSync(file, 'utf8');
const sorted = (names) => [...new Set(names)].sort();
const indented = (lines) => lines.map((line) => `  ${line}`);

/** Wording is no promise. */
const withoutWording = (schema) =>
  JSON.stringify(schema, (key, value) => (key === 'description' && typeof value === 'string' ? undefined : value));

const fields = (properties = {}, required = []) =>
  Object.entries(properties).map(
    ([name, schema]) => `${name}${required.includes(name) ? '' : '?'}: ${withoutWording(schema)}`,
  );

function exportSections() {
  const entries = Object.entries(JSON.parse(read('package.json')).exports).filter(([, { types }]) => types);
  const { exported, unnamed } = declarationsOf(entries.map(([, { types }]) => resolve(types)));
  return {
    ...Object.fromEntries(entries.map(([path], index) => [`Exports of stepchart${path.slice(1)}`, exported[index]])),
    'Types that the exports mention, and that have no export of their own': unnamed,
  };
}

function traitsOf({ argChoices, defaultValue, mandatory, hidden, envVar }) {
  return [
    argChoices && ` one of ${argChoices.join('|')}`,
    defaultValue !== undefined && ` default ${JSON.stringify(defaultValue)}`,
    envVar && ` or $${envVar}`,
    mandatory && ' required',
    hidden && ' hidden',
  ]
    .filter(Boolean)
    .join(',');
}

function commandLines(command, path = []) {
  const words = [...path, command.name()];
  const argumentLines = command.registeredArguments.map((argument) => {
    const name = `${argument.name()}${argument.variadic ? '...' : ''}`;
    return `${argument.required ? `<${name}>` : `[${name}]`}${traitsOf(argument)}`;
  });
  const optionLines = command.options.map((option) => `${option.flags}${traitsOf(option)}`).sort();
  return [
    [words.join(' '), ...command.aliases()].join(' | '),
    ...indented([...argumentLines, ...optionLines]),
    ...command.commands
      .toSorted((a, b) => a.name().localeCompare(b.name(), 'en'))
      .flatMap((child) => commandLines(child, words)),
  ];
}

const sources = ['bin', 'machines', 'persistence', 'src']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((file) => /\.[jt]s$/.test(file))
  .map(read)
  .join('\n');
const inSources = (...patterns) =>
  sorted(patterns.flatMap((pattern) => [...sources.matchAll(pattern)].flatMap(([, text]) => text.match(/[A-Z]\w+/g))));

it('is what surface.txt lists. After a change that is meant, run: npm run surface', async () => {
  const server = await createWorld().server();
  const { tools } = await server.client.listTools();
  const { programs } = await server.call('list_programs');
  const sections = {
    ...exportSections(),
    Commands: commandLines(createCli()),
    'MCP tools': tools.flatMap(({ name, inputSchema: { properties, required } }) => [
      name,
      ...indented(fields(properties, required)),
    ]),
    'Error codes': inSources(/type ErrorCode =([^;]+);/g, /\bok: false,\s+error: '(\w+)'/g),
    "Environment variables, beside OpenTelemetry's own": inSources(
      /\b((?:STEPCHART|AGENT_SEQUENCER)_[A-Z_]*[A-Z])\b/g,
      /\b(?:env\.|variable\(')([A-Z][A-Z_]+)\b/g,
      /\{ ([A-Z][^{}\n]*) \} = process\.env/g,
    ),
    Settings: fields(JSON.parse(read('docs/schemas/settings.schema.json')).properties),
    'Bundled programs and their params': programs.flatMap(({ name, params_schema, required_params }) => [
      name,
      ...indented(fields(params_schema, required_params)),
    ]),
  };

  const listing = Object.entries(sections).map(([title, lines]) => `## ${title}\n\n${lines.join('\n')}\n`);
  await expect(listing.join('\n')).toMatchFileSnapshot('./surface.txt');
});

it('exports, when it runs, the very values that it declares', async () => {
  const sections = exportSections();
  for (const name of ['stepchart', 'stepchart/kit', 'stepchart/testing']) {
    const declared = sections[`Exports of ${name}`].flatMap(
      (text) => /^(?:function|const|class) (\w+)/.exec(text)?.[1] ?? [],
    );
    const built = await import(createRequire(import.meta.url).resolve(name));

    expect(sorted(Object.keys(built)), name).toEqual(sorted(declared));
  }
});
