import { join } from 'node:path';

/** The files that an import of `path` may mean, in esbuild's own order. */
export function importCandidates(path: string, moreEndings: readonly string[] = []): string[] {
  const endings = ['.ts', '.js', '.json', ...moreEndings];
  return [
    path,
    ...endings.map((ending) => `${path}${ending}`),
    path.replace(/\.([cm]?)js$/, '.$1ts'),
    ...endings.map((ending) => join(path, `index${ending}`)),
  ];
}
