// Makes an install ready to run: installs, compiles and builds, each only if it must. It needs nothing but Node.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildStampFile, hasAddon, isCheckout, root } from './health.js';
import { buildAddon } from './mend/buildAddon.js';
import { withLock } from './mend/lock.js';
import { run } from './mend/run.js';
import { sourcesHash } from './stamps.js';

/** @param {string} file */
function textOf(file) {
  return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
}

/** Whether what is installed is what the lock file names. npm writes its own list last, so a cut-off install has none. */
function matchesLockFile() {
  if (!existsSync(join(root, 'node_modules', '.package-lock.json'))) return false;
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const packages = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8')).packages;
  return Object.entries(packages).every(([folder, { version, optional }]) => {
    const manifest = textOf(join(root, folder, 'package.json'));
    return folder === '' || optional || (manifest !== undefined && JSON.parse(manifest).version === version);
  });
}

/** @type {{ doing: string, isDue: () => boolean, work: (scratch: string) => Promise<void> }[]} */
const tasks = [
  {
    doing: 'installing its dependencies',
    isDue: () => isCheckout && !matchesLockFile(),
    work: () => run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], root),
  },
  { doing: 'fetching or compiling the SQLite addon', isDue: () => !hasAddon(), work: buildAddon },
  {
    doing: 'building its code',
    isDue: () => isCheckout && textOf(buildStampFile) !== sourcesHash(),
    work: () => run(process.execPath, [join(root, 'bin', 'build.js')], root),
  },
];

// Whoever started this may be gone, and the work is still wanted.
process.stderr.on('error', () => {});
try {
  if (tasks.some(({ isDue }) => isDue())) {
    await withLock(async (announce, scratch) => {
      for (const { doing, isDue, work } of tasks) {
        if (!isDue()) continue;
        announce(doing);
        console.error(`Stepchart is ${doing}.`);
        await work(scratch);
      }
    });
  }
} catch (error) {
  console.error(`Set-up failed: ${error instanceof Error ? error.message : error}`);
  process.exit(1);
}
