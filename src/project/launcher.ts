import { join } from 'node:path';
import { shellQuoted } from '../values/shellWord.js';
import { packageFolder } from './installation.js';

export const launcher = join(packageFolder, 'bin', 'stepchart.js');

/** Starts this Stepchart from a POSIX shell, with the Node that its SQLite addon was built for. */
export const launcherCommand = [process.execPath, launcher].map(shellQuoted).join(' ');
