import { parse } from 'node:path';
import { effect, type Host, type SchemaType } from 'stepchart';
import { rankByText } from 'stepchart/kit';
import { PROGRAM_ENDING } from '../../shared/programFiles.js';
import { flag, listOf, objectOf, string, strings } from '../../shared/schemaParts.js';
import { clip } from '../../shared/text.js';
import { description as ownDescription } from '../description.js';
import { namedIn } from './namedIn.js';

const MOST_CANDIDATES = 10;
/** With no match there is no reason to prefer any ten, so more are described. */
const MOST_UNRANKED = 25;
const MOST_OTHERS = 40;
const LONGEST_DESCRIPTION = 300;
const DESCRIPTIONS_BUDGET = 4500;

const candidate = objectOf({ name: string, description: string, params: strings, matches: flag });
const shortList = {
  type: 'object',
  properties: { named: string, candidates: listOf(candidate), others: strings, broken: strings },
  required: ['candidates', 'others', 'broken'],
} as const;
export type ShortList = SchemaType<typeof shortList>;

// The examples give exploring a program to go on into.
const hello = { name: 'hello', description: '', params: { names: {} }, required: ['names'] };
const entry = objectOf({
  name: { ...string, minLength: 1, examples: [hello.name] },
  description: string,
  params: { type: 'object' },
  required: strings,
});
export type Entry = SchemaType<typeof entry>;

/** The best matches, made up to ten with the rest: a goal may share no word with the program that fits it. */
export const rank = effect({
  schema: shortList,
  async run({ goal, words }: { goal: string; words?: string }, host): Promise<ShortList> {
    const { programs, broken } = await installed(host);
    const items = programs.map((program) => ({
      program,
      heading: `${program.name}\n${program.description}`,
      text: JSON.stringify(Object.keys(program.params)),
    }));
    const matches = await rankByText(`${words ?? ''}\n${goal}`, items);
    const ordered = [...new Set([...matches, ...items])];
    const described = ordered.slice(0, matches.length > 0 ? MOST_CANDIDATES : MOST_UNRANKED);
    const limit = Math.min(LONGEST_DESCRIPTION, DESCRIPTIONS_BUDGET / described.length);
    const names = [...programs.map(({ name }) => name), ...broken];
    return {
      named: words === undefined ? namedIn(goal, [...new Set(names)]) : undefined,
      candidates: described.map((item) => ({
        name: item.program.name,
        description: clip(item.program.description.replace(/\s+/g, ' '), limit),
        params: Object.keys(item.program.params).slice(0, 12),
        matches: matches.includes(item),
      })),
      others: ordered.slice(described.length, described.length + MOST_OTHERS).map(({ program }) => program.name),
      broken,
    };
  },
});

/** The programs of these names, with their params. */
export const lookUp = effect({
  schema: { ...listOf({ ...entry, examples: [hello] }), minItems: 1, maxItems: 4, examples: [[hello]] },
  async run(wanted: readonly string[], host): Promise<Entry[]> {
    const { programs, broken } = await installed(host);
    return wanted.map((name) => {
      const found = programs.find((program) => program.name === name);
      if (found) return found;
      // Starting it says what is wrong with its file.
      if (broken.includes(name)) return { name, description: 'Its file does not load.', params: {}, required: [] };
      throw new Error(`The program ${JSON.stringify(name)} is no longer installed. Start route again.`);
    });
  },
});

/** All but this program and its copies, which would only ask the same again. */
async function installed(host: Host): Promise<{ programs: Entry[]; broken: string[] }> {
  const { programs, problems } = await host.listPrograms();
  const stems = problems.flatMap(({ file }) => (PROGRAM_ENDING.test(file) ? parse(file).name : []));
  return {
    programs: programs
      .filter(({ name, description }) => name !== 'route' && description !== ownDescription)
      .map(({ name, description, params_schema, required_params }) => ({
        name,
        description,
        params: params_schema,
        required: [...required_params],
      })),
    broken: [...new Set(stems)].filter((name) => name !== 'route'),
  };
}
