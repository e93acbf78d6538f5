import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { createWorld } from '../support/world.js';

export const markdown = (name, more = '') => `---\nname: ${name}\ndescription: Tidies up.\n${more}---\nTidy up.\n`;

/** The files below a folder, with their text. */
export function treeOf(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((file) => [relative(folder, file), readFileSync(file, 'utf8')]));
}

/** A world whose home folder is this process's too, with as much of a host as an apply needs. */
export function createScene() {
  const world = createWorld();
  vi.stubEnv('HOME', world.home);
  onTestFinished(() => vi.unstubAllEnvs());
  return { ...world, host: { runId: 'run-1', workspace: world.folder } };
}
