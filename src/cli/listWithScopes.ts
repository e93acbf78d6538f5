import { dirname } from 'node:path';
import type { Catalog } from '../programs/Catalog.js';
import type { Project } from '../project/Project.js';
import type { ProgramListing } from '../steps/Host.js';

export interface Origin {
  readonly scope: 'project' | 'user' | 'environment' | 'bundled';
  readonly file: string;
}

export interface ScopedListing extends ProgramListing {
  readonly programs: readonly (ProgramListing['programs'][number] & Origin & { readonly shadows: readonly Origin[] })[];
}

/** The listing that an agent gets, with what only a person needs: where each program is from, and which it hides. */
export async function listWithScopes(catalog: Catalog, project: Project, filter?: string): Promise<ScopedListing> {
  const { programs, problems } = await catalog.list(filter);
  const readings = await catalog.readAll();
  const scoped = programs.flatMap((listed) => {
    const [own, ...shadows] = readings
      .filter(({ program }) => program?.name === listed.name)
      .map(({ file }) => originOf(file, project));
    return own ? [{ ...listed, ...own, shadows }] : [];
  });
  return { programs: scoped, problems };
}

function originOf(file: string, { sharedProgramFolders: shared }: Project): Origin {
  const index = shared.indexOf(dirname(file));
  if (index < 0) return { scope: 'project', file };
  if (index === 0) return { scope: 'user', file };
  return { scope: index === shared.length - 1 ? 'bundled' : 'environment', file };
}
