import { cpSync, existsSync, mkdtempSync, realpathSync, symlinkSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import type { Host } from 'stepchart';
import { type Component, type Files, installedFile, owns, type Scope } from '../components/Component.js';
import { writeFiles } from '../components/writeFiles.js';

export interface Subject {
  readonly scope: Scope;
  readonly components: readonly Component[];
  readonly files: Files;
}

/**
 * Writes a draft from the run's own record into a new folder, so that no later edit of the candidate is judged.
 * The other programs and types lie beside it, as they will once it is installed.
 */
export function seal({ scope, components, files }: Subject, host: Host): string {
  const folder = realpathSync(mkdtempSync(join(host.scratch, 'sealed-')));
  const sources = { programs: installedFile(host, scope, 'programs'), types: installedFile(host, 'project', 'types') };
  for (const [name, source] of Object.entries(sources).filter(([, source]) => existsSync(source))) {
    const isOthers = (file: string): boolean => {
      const path = `${name}/${relative(source, file).replaceAll(sep, '/')}`;
      const isOwn = components.some((component) => owns(component, path));
      return !isOwn && basename(file) !== 'node_modules' && existsSync(file);
    };
    cpSync(source, join(folder, name), { recursive: true, dereference: true, filter: isOthers });
  }
  const packages = join(host.workspace, 'node_modules');
  if (scope === 'project' && existsSync(packages)) symlinkSync(packages, join(folder, 'node_modules'), 'junction');
  writeFiles(folder, files);
  return folder;
}
