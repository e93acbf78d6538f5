import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isFolder } from '../project/isFolder.js';
import type { Project } from '../project/Project.js';
import { BadFile, readText } from '../project/readText.js';
import { messageOf } from '../values/text.js';
import { DATA_FILE, MARKDOWN_FILE } from './source/syntaxOf.js';

const MAIN_PAGE = /^(workflow|skill)\.md$/i;
const ABOUT_A_FOLDER = /^(readme|changelog|contributing|license|code_of_conduct|claude|agents)(\.[\w-]+)?\.md$/i;
const NOT_SEARCHED = ['node_modules', '.git', 'sequencer'];

const IN_PROJECTS = [
  'workflows',
  'workflow-types',
  'flows',
  'combo',
  'workflow-spec.yaml',
  '.workflowprogram/design',
  '.artifact-override/workflows',
  '.workflow-override/workflows',
];
const IN_BOTH = ['.claude/workflows', '.claude/skills', '.claude/commands', '.agents/skills'];

/** Where the tools keep their workflows, as far as those places exist. */
export function usualPlaces({ folder, userSettingsFile }: Project): string[] {
  const home = join(userSettingsFile, '..', '..', '..');
  const places = [
    ...[...IN_PROJECTS, ...IN_BOTH].map((path) => join(folder, path)),
    ...IN_BOTH.map((path) => join(home, path)),
  ];
  return [...new Set(places)].filter((place) => existsSync(place));
}

/** A workflow-plugin folder is one workflow in two files, and either of them stands for it. */
export function pluginFilesAt(file: string): { manifest: string; page?: string } | undefined {
  if (!MAIN_PAGE.test(basename(file)) && !/^manifest\.json$/i.test(basename(file))) return undefined;
  const names = entriesIn(dirname(file));
  const [manifest, page, oldPage] = ['manifest.json', 'workflow.md', 'skill.md'].map((wanted) => {
    const name = names.find((other) => other.toLowerCase() === wanted);
    return name && join(dirname(file), name);
  });
  return manifest && mayHoldGraph(manifest) ? { manifest, page: page ?? oldPage } : undefined;
}

/** Other tools have a manifest.json too. One that cannot be read is reported, not passed over. */
function mayHoldGraph(manifest: string): boolean {
  try {
    return /"(graph|contract_version)"/i.test(readText(manifest));
  } catch (error) {
    return error instanceof BadFile;
  }
}

/** The files at or below a path that may be workflows, with one file for each workflow. */
export function findFiles(path: string, seen = new Set<string>(), isInSkill = false): string[] {
  if (!isFolder(path)) return [path];
  const real = realpathSync(path);
  if (seen.has(real)) return [];
  seen.add(real);
  const names = entriesIn(path);
  const pair = pluginFilesAt(join(path, 'manifest.json'));
  // The other pages of a skill are what its steps refer to.
  const hasMainPage = isInSkill || !!pair || names.some((name) => /^skill\.md$/i.test(name));
  return names.flatMap((name) => {
    const file = join(path, name);
    if (isFolder(file)) return NOT_SEARCHED.includes(name) ? [] : findFiles(file, seen, hasMainPage);
    if (!MARKDOWN_FILE.test(name)) return DATA_FILE.test(name) ? file : [];
    const isProcedure = MAIN_PAGE.test(name) ? !pair : !hasMainPage && !ABOUT_A_FOLDER.test(name);
    return isProcedure ? file : [];
  });
}

function entriesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    throw new BadFile({ file: folder, message: `The folder cannot be read: ${messageOf(error)}` });
  }
}
