import type { Reading } from '../../../programs/BuildCache.js';
import type { Catalog } from '../../../programs/Catalog.js';
import { bundledFolder } from '../../../project/installation.js';

/** The programs that may declare types. Types belong to a project, so the bundled ones, slow to build, name none. */
export function typedPrograms(catalog: Catalog): Promise<Reading[]> {
  return catalog.over(catalog.folders.filter((folder) => folder !== bundledFolder)).readAll();
}
