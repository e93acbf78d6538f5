import { basename, extname } from 'node:path';

export const CHARTS = ['.json', '.yaml', '.yml'];
export const RUNNABLE = ['.ts', '.mts', '.js', '.mjs', ...CHARTS];

export function stemOf(file: string): string {
  return basename(file, extname(file));
}
