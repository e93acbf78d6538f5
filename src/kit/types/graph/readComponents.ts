import { existsSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { fieldsOf } from '../../../values/json.js';
import { groupedMarkdownIn, inEachPlace, pathsIn } from '../../documents/folders.js';
import { readDocument } from '../../documents/readDocument.js';
import { installedPlugins } from '../../skills/installedPlugins.js';
import { readSkills } from '../../skills/readSkills.js';
import { declarationsIn } from '../declarationsIn.js';
import { readTypeFile } from '../readTypeFile.js';
import { type Declarer, distinct } from './Component.js';

/** The file of a skill, a slash command or an agent. */
export interface Source {
  readonly file: string;
  readonly kind: 'skill' | 'agent';
  /** Set where the file does not have the last word on it, as in a plugin. */
  readonly name?: string;
}

const MANIFESTS = ['skill.yaml', 'skill.yml', 'agent.yaml', 'agent.yml'];

/** Those of the project, the user and the user's plugins, and those in the project's own `skills` and `agents`. */
export function installedSources(workspace: string): Source[] {
  const claude = inEachPlace(workspace, '.claude').map(({ path }) => path);
  const ofPlugins = installedPlugins(workspace).flatMap(({ name, folder }) =>
    agentsIn(folder).map((agent) => ({ ...agent, name: `${name}:${parse(agent.file).name}` })),
  );
  return [
    ...readSkills(workspace).map(({ name, file }): Source => ({ name, file, kind: 'skill' })),
    ...claude.flatMap(agentsIn),
    ...ofPlugins,
    ...claude.flatMap(manifestsIn),
    ...sourcesIn(workspace),
  ];
}

/** Those in the `skills` and `agents` of a folder, such as a plugin's or a Betty checkout. */
export function sourcesIn(folder: string): Source[] {
  const skills = pathsIn(join(folder, 'skills')).map((path) => join(path, 'SKILL.md'));
  return [...skills.filter(existsSync).map(sourceAt), ...agentsIn(folder), ...manifestsIn(folder)];
}

export function isSourceFile(file: string): boolean {
  return /\.md$/i.test(file) || MANIFESTS.includes(basename(file));
}

export function sourceAt(file: string): Source {
  const isAgent = /^agent\.ya?ml$/.test(basename(file)) || basename(dirname(file)) === 'agents';
  return { file, kind: isAgent ? 'agent' : 'skill' };
}

/** Throws BadFile. */
export function readComponent({ file, kind, name }: Source): Declarer {
  const data = /\.md$/i.test(file) ? readDocument(file).fields : readTypeFile(file);
  const fields = fieldsOf(data);
  const holders = [fields, fields.metadata, fields.artifact_metadata];
  const all = holders.map(declarationsIn);
  const stem = parse(file).name;
  const byPath = /^(skill|agent)$/i.test(stem) ? basename(dirname(file)) : stem;
  const component = {
    kind,
    name: name ?? (typeof fields.name === 'string' ? fields.name : byPath),
    file,
    produces: distinct(all.flatMap(({ produces }) => produces)),
    consumes: distinct(all.flatMap(({ consumes }) => consumes)),
  };
  return { component, holders };
}

function agentsIn(root: string): Source[] {
  return groupedMarkdownIn(join(root, 'agents')).map((file) => ({ file, kind: 'agent' }));
}

function manifestsIn(root: string): Source[] {
  const folders = ['skills', 'agents'].flatMap((name) => pathsIn(join(root, name)));
  const files = folders.flatMap((folder) => MANIFESTS.map((name) => join(folder, name)));
  return files.filter(existsSync).map(sourceAt);
}
