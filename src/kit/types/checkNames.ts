import type { ArtifactType } from './ArtifactType.js';
import { problemOf, readSchema } from './readTypeFile.js';
import { type Suggestion, suggestTypes } from './suggestTypes.js';
import type { TypeFolder } from './TypeFolder.js';

export interface NameCheck extends Partial<ArtifactType> {
  readonly name: string;
  readonly ok: boolean;
  /** Set for an unknown name. */
  readonly suggestions?: readonly Suggestion[];
  /** Why a known type cannot be used. */
  readonly problem?: string;
  readonly warnings: readonly string[];
}

export function checkNames(folder: TypeFolder, names: readonly string[]): NameCheck[] {
  const known = folder.names();
  return [...new Set(names)].map((name) => {
    if (!known.includes(name)) return { name, ok: false, suggestions: suggestTypes(name, known), warnings: [] };
    try {
      const type = folder.read(name);
      if (type.schemaFile) readSchema(type.schemaFile);
      const missing = `Its schema is missing, so no field of its files is checked. It goes in ${folder.schemaFileOf(name)}`;
      return { ...type, ok: true, warnings: type.schemaFile ? [] : [missing] };
    } catch (error) {
      return { name, ok: false, problem: problemOf(error), warnings: [] };
    }
  });
}
