import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, posix } from 'node:path';
import type { Host } from 'stepchart';
import { listSkills, readFolder } from 'stepchart/kit';
import { isReservedName, PROGRAM_ENDING } from '../../shared/programFiles.js';
import { slugOf } from '../../shared/text.js';
import {
  type Component,
  type Files,
  installedFile,
  type Kind,
  owns,
  type Scope,
  scopes,
  usualEntry,
} from './Component.js';

export interface Item extends Component {
  readonly description: string;
  /** Absent for what is never written to: a bundled program, say, or a plugin's skill. */
  readonly scope?: Scope;
}

const PUT_ASIDE = /\.candidate(-\d+)?$/;
const NO_PROGRAM = /^[_.]|\.test\.|\.d\.m?ts$/;

/** All that is installed: the project's, the user's, and then the rest. Hidden and broken ones too. */
export async function inventory(host: Host): Promise<Item[]> {
  const own = (await Promise.all(scopes.map((scope) => itemsIn(scope, host)))).flat();
  const has = (name: string, ...kinds: Kind[]): boolean =>
    own.some((item) => item.name === name && kinds.includes(item.kind));
  const readOnly = (kind: Kind, { name, description }: Pick<Item, 'name' | 'description'>): Item => {
    return { kind, name, description, entry: usualEntry(kind, name) };
  };
  const [{ programs }, skills] = await Promise.all([host.listPrograms(), listSkills(host)]);
  return [
    ...own,
    ...programs.filter(({ name }) => !has(name, 'program')).map((program) => readOnly('program', program)),
    ...skills.filter(({ name }) => !has(name, 'skill', 'command')).map((skill) => readOnly('skill', skill)),
  ];
}

/** An item's text files, by the paths that they have in a candidate folder. */
export async function filesOf(item: Component & Pick<Item, 'scope'>, host: Host): Promise<Files> {
  if (item.scope) {
    const files = await filesIn(posix.dirname(item.entry), item.scope, host);
    return Object.fromEntries(files.filter(([path]) => owns(item, path) && !PUT_ASIDE.test(path)));
  }
  if (item.kind === 'program')
    return Object.fromEntries(below('programs', (await host.readProgram(item.name)).sources));
  const file = (await listSkills(host)).find(({ name }) => slugOf(name) === slugOf(item.name))?.file;
  if (!file) return {};
  const { files } = await readFolder(dirname(file));
  // A plugin's slash command is one file among others.
  const own = basename(file) === 'SKILL.md' ? files : { 'SKILL.md': files[basename(file)] ?? '' };
  return Object.fromEntries(below(posix.dirname(item.entry), own));
}

export function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).sort() : [];
}

async function itemsIn(scope: Scope, host: Host): Promise<Item[]> {
  const items = await Promise.all([
    programsIn(scope, host),
    skillsIn(scope, host),
    markdownItemsIn('command', scope, host),
    markdownItemsIn('agent', scope, host),
    typesIn(scope, host),
  ]);
  return items.flat();
}

function programsIn(scope: Scope, host: Host): Promise<Item[]> {
  const programs = namesIn(installedFile(host, scope, 'programs'))
    .filter((file) => PROGRAM_ENDING.test(file) && !NO_PROGRAM.test(file) && !isReservedName(basename(file, '.json')))
    .map(async (file): Promise<Item> => {
      const entry = `programs/${file}`;
      const broken = { name: file.replace(PROGRAM_ENDING, ''), description: 'It does not load.' };
      const { name, description } = await host.readProgram(installedFile(host, scope, entry)).catch(() => broken);
      return { kind: 'program', name, description, entry, scope };
    });
  return Promise.all(programs);
}

async function skillsIn(scope: Scope, host: Host): Promise<Item[]> {
  const known = await listSkills(host);
  return namesIn(installedFile(host, scope, 'skills')).flatMap((name): Item[] => {
    const entry = usualEntry('skill', name);
    const file = installedFile(host, scope, entry);
    const description = known.find((skill) => skill.file === file)?.description ?? '';
    return existsSync(file) ? [{ kind: 'skill', name, description, entry, scope }] : [];
  });
}

async function markdownItemsIn(kind: 'command' | 'agent', scope: Scope, host: Host): Promise<Item[]> {
  return (await filesIn(`${kind}s`, scope, host))
    .filter(([entry]) => entry.endsWith('.md') && !entry.endsWith('/README.md'))
    .map(([entry, text]) => {
      const description = /^description:[ \t]*(?:[>|]-?\s*)?(.*)/m.exec(text)?.[1] ?? '';
      return { kind, name: posix.basename(entry, '.md'), description, entry, scope };
    });
}

function typesIn(scope: Scope, host: Host): Item[] {
  return namesIn(installedFile(host, scope, 'types'))
    .filter((file) => file.endsWith('.json'))
    .map((file) => ({ kind: 'type', name: basename(file, '.json'), description: '', entry: `types/${file}`, scope }));
}

async function filesIn(folder: string, scope: Scope, host: Host): Promise<[string, string][]> {
  return below(folder, (await readFolder(installedFile(host, scope, folder))).files);
}

function below(folder: string, files: Files): [string, string][] {
  return Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]);
}
