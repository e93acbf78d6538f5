import { existsSync, realpathSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { BadFile } from '../../../project/readText.js';
import { isRecord, type Json, type JsonObject } from '../../../values/json.js';
import { quote } from '../../../values/text.js';
import type { Draft } from '../ArtifactType.js';
import { BadType, Fields } from '../Fields.js';
import { problemOf, readSchema, readTypeFile, soundSchema } from '../readTypeFile.js';

export interface Registry {
  readonly drafts: readonly Draft[];
  /** Why each of the other entries defines no type. */
  readonly refused: readonly string[];
}

/** Betty's `artifact_types.json`. Throws BadFile. */
export function readRegistry(file: string): Registry {
  const data = readTypeFile(file);
  const entries: unknown = isRecord(data) ? data.artifact_types : data;
  if (!Array.isArray(entries)) {
    const message = 'A registry has a list "artifact_types". For the description of one type, use: stepchart types add';
    throw new BadFile({ file, message });
  }
  const drafts = new Map<string, Draft>();
  const refused: string[] = [];
  for (const [index, entry] of entries.entries()) {
    try {
      if (!isRecord(entry)) throw new BadType('It must be an object with a "name".');
      const draft = draftOf(new Fields(entry as JsonObject), file);
      const { name } = draft.type;
      if (JSON.stringify(drafts.get(name) ?? draft) !== JSON.stringify(draft)) {
        throw new BadType(`An earlier entry defines ${quote(name)} otherwise. Remove or rename one.`);
      }
      const twice = drafts.has(name) ? ['It is listed twice.'] : [];
      drafts.set(name, { ...draft, warnings: [...draft.warnings, ...twice] });
    } catch (error) {
      if (!(error instanceof BadType)) throw error;
      refused.push(`Entry ${index + 1}: ${error.message}`);
    }
  }
  return { drafts: [...drafts.values()], refused };
}

function draftOf(fields: Fields, registry: string): Draft {
  const written = fields.take('schema');
  const type = fields.toType();
  if (written === undefined) return { type, warnings: [] };
  try {
    return { type, schema: schemaAt(written, registry), warnings: [] };
  } catch (error) {
    const warnings = [`Its schema was not copied. ${problemOf(error)}`];
    return { type: { ...type, extra: { ...type.extra, schema: written } }, warnings };
  }
}

/** Betty's paths begin one folder above the registry. Nothing outside that folder is copied into the project. */
function schemaAt(written: Json, registry: string): Json {
  if (typeof written !== 'string') return soundSchema(written, registry);
  const folder = dirname(realpathSync(registry));
  const root = dirname(folder);
  const file = [root, folder].map((base) => resolve(base, written.replaceAll('\\', '/'))).find(existsSync);
  if (!file) throw new BadFile({ file: written, message: `There is no such file in ${root}.` });
  if (!realpathSync(file).startsWith(root.endsWith(sep) ? root : root + sep)) {
    throw new BadFile({ file: written, message: `The file lies outside ${root}.` });
  }
  return readSchema(file);
}
