// What every start looks at. It must stay quick, and need nothing but Node.
import { createRequire } from 'node:module';

// Importing one of Node's modules reads all its exports, which loads much that a start has no use for.
const require = createRequire(import.meta.url);
const { existsSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { fileURLToPath } = require('node:url');

export const root = resolve(fileURLToPath(import.meta.url), '..', '..');
/** The build writes it last. */
export const buildStampFile = join(root, 'dist', '.stamp');
/** A package comes built, and without the means to build. */
export const isCheckout = existsSync(join(root, 'bin', 'build.js'));
export const ADDON = join('build', 'Release', 'better_sqlite3.node');

export function isBuilt() {
  return !isCheckout || existsSync(buildStampFile);
}

/** The folder of better-sqlite3. Node's own search would remember a miss, and set-up changes the answer. */
export function sqliteFolder() {
  return require.resolve
    .paths('better-sqlite3')
    ?.map((folder) => join(folder, 'better-sqlite3'))
    .find((folder) => existsSync(join(folder, 'package.json')));
}

/** Whether the SQLite addon is there, and made for this Node. */
export function hasAddon() {
  const folder = sqliteFolder();
  try {
    return folder !== undefined && Boolean(require(join(folder, ADDON)));
  } catch {
    return false;
  }
}
