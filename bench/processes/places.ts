import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../../src/project/installation.js';
import { findProject, type Project } from '../../src/project/Project.js';

export const benchFolder: string = join(packageFolder, 'bench');
export const launcher: string = join(packageFolder, 'bin', 'stepchart.js');

export function stateIn(folder: string): string {
  return join(folder, 'state');
}

/** All that a process gets. Nothing of the user's is passed on, so no tracing is on and no setting applies. */
export function environmentIn(folder: string, more: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  return {
    HOME: folder,
    CLAUDE_PROJECT_DIR: folder,
    AGENT_SEQUENCER_STATE_DIR: stateIn(folder),
    AGENT_SEQUENCER_PROGRAMS_DIR: join(benchFolder, 'programs'),
    ...more,
  };
}

export function projectIn(folder: string, more?: NodeJS.ProcessEnv): Project {
  return findProject({ env: environmentIn(folder, more) });
}

export function bytesIn(folder: string): number {
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) =>
    statSync(join(folder, name)),
  );
  return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
}
