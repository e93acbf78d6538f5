import { isAbsolute, relative } from 'node:path';

/** From the current folder, if it lies below that. */
export function shortPath(file: string): string {
  const path = relative(process.cwd(), file);
  return !path || path.startsWith('..') || isAbsolute(path) ? file : path;
}
