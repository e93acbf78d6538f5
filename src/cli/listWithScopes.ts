import type { Catalog } from '../programs/Catalog.js';
import { listingOf } from '../programs/listingOf.js';
import { type Origin, originOf } from '../programs/originOf.js';
import type { Project } from '../project/Project.js';
import type { ProgramListing } from '../steps/Host.js';

export interface ScopedListing extends ProgramListing {
  readonly programs: readonly (ProgramListing['programs'][number] & Origin & { readonly shadows: readonly Origin[] })[];
}

/** The listing that an agent gets, with what only a person needs: where each program is from, and which it hides. */
export async function listWithScopes(catalog: Catalog, project: Project, filter?: string): Promise<ScopedListing> {
  const readings = await catalog.readAll();
  const { programs, problems } = listingOf(readings, filter);
  const scoped = programs.flatMap((listed) => {
    const [own, ...shadows] = readings
      .filter(({ program }) => program?.name === listed.name)
      .map(({ file }) => originOf(file, project));
    return own ? [{ ...listed, ...own, shadows }] : [];
  });
  return { programs: scoped, problems };
}
