import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path';

/** Where runs write their status pages and trackers. */
export const REPORTS = 'project-status';
const MOST_LINKS = 40;

export function tidyPath(path: string): string {
  return posix.normalize(path.replaceAll('\\', '/')).replace(/(?<=.)\/$/, '');
}

/** The same for two paths that some file system takes for one. */
export function keyOf(path: string): string {
  return path.normalize('NFC').toLowerCase();
}

/** The folders above a relative path. */
export function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

/** Where a path leads within a folder once links are followed, whether or not it exists yet. Undefined if outside. */
export function locate(folder: string, path: string): string | undefined {
  const within = relative(followed(folder), followed(resolve(folder, path)));
  return within.split(sep)[0] === '..' || isAbsolute(within) ? undefined : within.split(sep).join('/');
}

function followed(path: string, links = 0): string {
  try {
    return realpathSync(path);
  } catch {
    if (dirname(path) === path || links > MOST_LINKS) return path;
  }
  const folder = followed(dirname(path), links);
  try {
    // Writing to a link whose target is missing makes that target.
    return followed(resolve(folder, readlinkSync(path)), links + 1);
  } catch {
    return join(folder, basename(path));
  }
}

/** Why a job may not have this path as an output, if it may not. */
export function pathFault(workspace: string, path: string): string | undefined {
  if (/^(\/|~(\/|$)|[a-z]:)/i.test(path)) return 'is an absolute path, and so counts as outside the project';
  if (/[*\p{Cc}]/u.test(path)) return 'holds a wildcard or a control character';
  const within = locate(workspace, path);
  if (within === undefined) return `${path.startsWith('..') ? 'is' : 'leads through a link to'} outside the project`;
  if (within === '') return 'is the whole project';
  return keyOf(within) === REPORTS ? 'is where the run keeps its reports' : undefined;
}
