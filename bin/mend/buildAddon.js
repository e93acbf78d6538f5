import { copyFileSync, cpSync, existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ADDON, sqliteFolder } from '../health.js';
import { run } from './run.js';

/**
 * Runs the install script of better-sqlite3, and no other package's. It works on a copy, and the addon then moves into
 * place whole: so a build that is cut off leaves no half of one, and what lives on of it cannot disturb the next.
 * @param {string} scratch
 */
export async function buildAddon(scratch) {
  const folder = sqliteFolder();
  if (!folder) throw new Error('better-sqlite3 is not installed. Install Stepchart again, with its dependencies.');
  cpSync(folder, scratch, { recursive: true, dereference: true, filter: (path) => path !== join(folder, 'build') });

  // Most Nodes come with their headers, which node-gyp would download all the same.
  const prefix = dirname(dirname(process.execPath));
  const headers = existsSync(join(prefix, 'include', 'node', 'node.h')) && { npm_config_nodedir: prefix };
  const path = [join(folder, 'node_modules', '.bin'), join(dirname(folder), '.bin')];
  await run('npm', ['run', 'install'], scratch, { path, defaults: { JOBS: 'max', ...headers } }).catch((error) => {
    throw new Error(
      `${error.message} Where it cannot be downloaded, the SQLite addon needs Python, make and a C++ compiler.`,
    );
  });

  // npm builds for the Node that runs it, which may be another.
  await run(process.execPath, ['-e', 'require(process.argv[1])', join(scratch, ADDON)], scratch).catch(() => {
    throw new Error(`The new SQLite addon does not load in ${process.execPath}. Put that Node first on the PATH.`);
  });

  const addon = join(folder, ADDON);
  mkdirSync(dirname(addon), { recursive: true });
  copyFileSync(join(scratch, ADDON), `${addon}.new`);
  renameSync(`${addon}.new`, addon);
}
