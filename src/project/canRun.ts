import { statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

/** Whether a command names a file that could be run from `folder`. It is not run. */
export function canRun(command: string, folder: string, { PATH = '', PATHEXT } = process.env): boolean {
  const folders = /[\\/]/.test(command) ? ['.'] : PATH.split(delimiter);
  const endings = ['', ...(PATHEXT?.split(';') ?? [])];
  return folders.some((place) => endings.some((ending) => isExecutable(resolve(folder, place, command + ending))));
}

function isExecutable(file: string): boolean {
  try {
    const stats = statSync(file);
    return stats.isFile() && (process.platform === 'win32' || (stats.mode & 0o111) !== 0);
  } catch {
    return false;
  }
}
