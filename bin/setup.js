// Makes a checkout ready to run: installs and builds, each only if it is out of date. It needs nothing but Node.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildStampFile, hashOf, root, sourcesHash } from './stamps.js';

const installStampFile = join(root, 'node_modules', '.cache', 'stepchart-install');

/** @param {string} file */
function stampIn(file) {
  return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
}

/**
 * Its output goes to standard error, since standard output may be an MCP client's.
 * @param {string} command
 * @param {string[]} args
 */
function run(command, args) {
  const shell = command === 'npm' && process.platform === 'win32';
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell });
  if (status === 0) return;
  console.error(`Set-up failed at: ${command} ${args.join(' ')}${error ? ` (${error.message})` : ''}`);
  process.exit(1);
}

function hasWorkingSqlite() {
  return spawnSync(process.execPath, ['-e', "new (require('better-sqlite3'))(':memory:')"], { cwd: root }).status === 0;
}

/** Whether what is installed is what the lock file names, whoever installed it. */
function matchesLockFile() {
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const packages = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8')).packages;
  return Object.entries(packages).every(([folder, { version, optional }]) => {
    const manifest = stampIn(join(root, folder, 'package.json'));
    return folder === '' || optional || (manifest !== undefined && JSON.parse(manifest).version === version);
  });
}

const installHash = `${hashOf(['package-lock.json'])} ${process.versions.modules}`;
if (stampIn(installStampFile) !== installHash) {
  if (!matchesLockFile()) {
    console.error('Installing dependencies. Where SQLite must be compiled, this takes a minute or two.');
    run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund']);
  }
  if (!hasWorkingSqlite()) run('npm', ['rebuild', 'better-sqlite3', '--ignore-scripts=false']);
  mkdirSync(dirname(installStampFile), { recursive: true });
  writeFileSync(installStampFile, installHash);
}
if (stampIn(buildStampFile) !== sourcesHash()) run(process.execPath, [join(root, 'bin', 'build.js')]);
