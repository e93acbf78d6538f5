import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { groupedMarkdownIn, inEachPlace, pathsIn } from '../documents/folders.js';
import { type Document, fieldOf, readDocuments } from '../documents/readDocument.js';
import { installedPlugins } from './installedPlugins.js';

export interface Skill {
  readonly name: string;
  readonly description: string;
  readonly file: string;
}

export interface InstalledSkill extends Skill {
  readonly document: Document;
  readonly isOfPlugin: boolean;
}

const SKILL_FOLDERS = [
  ...['.claude', '.agents', '.codex', '.gemini', '.cursor'].map((client) => join(client, 'skills')),
  join('.agents', 'skills', 'workflow', 'flows'),
];
const NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.:-]{0,99}$/u;

/** The skills and slash commands of the project, the user and the user's plugins. The first of a name wins. */
export function readSkills(workspace: string): InstalledSkill[] {
  const own = inEachPlace(workspace).flatMap(({ path }) => [
    ...SKILL_FOLDERS.flatMap((folder) => skillsIn(join(path, folder))),
    ...commandsIn(join(path, '.claude', 'commands')),
  ]);
  const ofPlugins = installedPlugins(workspace).flatMap(({ name, folder }) =>
    [...skillsIn(join(folder, 'skills')), ...commandsIn(join(folder, 'commands'))].map((skill) => ({
      ...skill,
      name: `${name}:${skill.name}`,
      isOfPlugin: true,
    })),
  );
  const byName = new Map<string, InstalledSkill>();
  for (const skill of [...own, ...ofPlugins]) {
    if (NAME.test(skill.name) && !byName.has(skill.name)) byName.set(skill.name, skill);
  }
  return [...byName.values()];
}

function skillsIn(folder: string): InstalledSkill[] {
  const files = pathsIn(folder).map((path) => join(path, 'SKILL.md'));
  return files.filter(existsSync).map((file) => {
    const document = documentOf(file);
    const declared = fieldOf(document, 'name');
    return skillOf(NAME.test(declared) ? declared : basename(dirname(file)), document);
  });
}

/** A subfolder groups commands, and is no part of their names. */
function commandsIn(folder: string): InstalledSkill[] {
  return groupedMarkdownIn(folder).map((file) => skillOf(basename(file).slice(0, -'.md'.length), documentOf(file)));
}

/** A skill that is not UTF-8 is installed all the same, since clients read it. */
function documentOf(file: string): Document {
  return readDocuments([file])[0] ?? { file, fields: {}, body: '' };
}

function skillOf(name: string, document: Document): InstalledSkill {
  const description = fieldOf(document, 'description') || (/[^#\s].*/.exec(document.body)?.[0] ?? '');
  return { name, description: description.slice(0, 1024).trim(), file: document.file, document, isOfPlugin: false };
}
