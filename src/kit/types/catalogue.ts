import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../project/writeAtomically.js';
import { plain } from '../../values/plain.js';
import { type ArtifactType, detailsOf } from './ArtifactType.js';
import type { TypeFolder } from './TypeFolder.js';

const MARK = '<!-- Made by stepchart types. Edit the JSON files, not this one. -->';

/** The types as one Markdown page, to lie in their folder. */
export function catalogueOf(types: readonly ArtifactType[]): string {
  const sections = types.flatMap((type) => {
    const details = detailsOf(type).map(([label, text]) => `- ${label}: ${literal(text)}`);
    const schema = type.schemaFile ? `[schemas/${literal(type.name)}.json](schemas/${type.name}.json)` : 'none';
    return [`## ${literal(type.name)}`, literal(type.description), [...details, `- Schema: ${schema}`].join('\n')];
  });
  return [MARK, '# Artifact types', ...sections].filter(Boolean).join('\n\n');
}

/** Brings the folder's CATALOGUE.md up to date. Gives a warning instead if that file is somebody's own. */
export function writeCatalogue(folder: TypeFolder): string[] {
  const file = join(folder.path, 'CATALOGUE.md');
  const replace = existsSync(file);
  if (replace && !readFileSync(file, 'utf8').includes(MARK)) {
    return [`${file} was not made by Stepchart, and is left as it is. Move it to get the catalogue.`];
  }
  writeAtomically(file, `${catalogueOf(folder.list().types)}\n`, { replace });
  return [];
}

/** One line that Markdown shows as it is written. */
function literal(text: string): string {
  return plain(text.replace(/\s+/g, ' ').trim())
    .replace(/[\\`*_[\]|~#$!]|^[-+=]|(?<=^\d+)[.)]/g, '\\$&')
    .replace(/[&<>]/g, (character) => ({ '&': '&amp;', '<': '&lt;' })[character] ?? '&gt;');
}
