import { existsSync, realpathSync } from 'node:fs';
import { homedir, hostname } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { StepchartError } from '../values/StepchartError.js';
import { bundledFolder } from './installation.js';
import { isFolder } from './isFolder.js';

/** Where one process finds its programs, settings and runs. */
export interface Project {
  /** The real path of the project's folder, which is the workspace of the runs that start here. */
  readonly folder: string;
  /** In the order in which they are searched. */
  readonly programFolders: readonly string[];
  /** Those of them that every project of this user has. */
  readonly sharedProgramFolders: readonly string[];
  readonly userSettingsFile: string;
  readonly settingsFile: string;
  readonly stateFolder: string;
  readonly databaseUrl?: string;
  /** This machine's name among those that share a database. */
  readonly host: string;
}

export interface Surroundings {
  /** The value of `--project`. */
  readonly project?: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly cwd?: string;
}

const SEQUENCER = join('.claude', 'sequencer');

export function findProject({ project, env = process.env, cwd = process.cwd() }: Surroundings = {}): Project {
  const home = realPath(env.HOME || homedir());
  // A client that does not expand variables in its settings passes them on as they are written.
  const variable = (name: string): string | undefined =>
    (env[name]?.includes('${') ? undefined : env[name]) || undefined;
  const absolute = (path: string): string =>
    resolve(
      cwd,
      path.replace(/^~(?=$|[\\/])/, () => home),
    );

  const named = project ?? variable('CLAUDE_PROJECT_DIR');
  const byDefault = absolute(variable('STEPCHART_DEFAULT_PROJECT') ?? cwd);
  const otherwise = isFolder(byDefault) ? byDefault : cwd;
  const folder =
    named === undefined ? (nearestProject(realPath(cwd), home) ?? realPath(otherwise)) : realPath(absolute(named));
  if (!isFolder(folder)) {
    const source = project === undefined ? 'CLAUDE_PROJECT_DIR' : '--project';
    throw new StepchartError(
      'InvalidArgument',
      `${source} names ${folder}, which is not a folder. Name one that exists.`,
    );
  }
  const sharedProgramFolders = [
    join(home, SEQUENCER, 'programs'),
    ...(variable('AGENT_SEQUENCER_PROGRAMS_DIR')?.split(delimiter).filter(Boolean).map(absolute) ?? []),
    bundledFolder,
  ];
  const userSettingsFile = join(home, SEQUENCER, 'config.json');
  const stateFolder = absolute(variable('AGENT_SEQUENCER_STATE_DIR') ?? join(home, SEQUENCER, 'state'));
  const databaseUrl = variable('STEPCHART_DATABASE_URL');
  const host = hostNamed(variable('STEPCHART_HOST'));
  return projectAt({ sharedProgramFolders, userSettingsFile, stateFolder, databaseUrl, host }, folder);
}

function hostNamed(name: string | undefined): string {
  if (name === undefined) return hostname().replace(/[^\w.-]/g, '-') || 'localhost';
  if (/^[\w.-]{1,253}$/.test(name)) return name;
  throw new StepchartError(
    'InvalidArgument',
    'STEPCHART_HOST is no host name. Use up to 253 ASCII letters, digits, dots, hyphens and underscores.',
  );
}

/** The same user's view of a project in another folder, such as a run's workspace. */
export function projectAt(
  project: Omit<Project, 'folder' | 'programFolders' | 'settingsFile'>,
  folder: string,
): Project {
  return {
    ...project,
    folder,
    programFolders: [...new Set([join(folder, SEQUENCER, 'programs'), ...project.sharedProgramFolders])],
    settingsFile: join(folder, SEQUENCER, 'config.json'),
  };
}

function nearestProject(start: string, home: string): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    if (folder !== home && [SEQUENCER, '.git'].some((mark) => existsSync(join(folder, mark)))) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}

function realPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : resolve(path);
}
