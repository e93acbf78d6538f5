import { parseYamlFile } from '../../project/parseYamlFile.js';
import { readText } from '../../project/readText.js';
import { fieldsOf } from '../../values/json.js';

/** A Markdown file that people write: a lesson, a skill, a memory. */
export interface Document {
  readonly file: string;
  /** Its frontmatter. */
  readonly fields: Readonly<Record<string, unknown>>;
  readonly body: string;
}

export const FRONTMATTER = /^\s*---[ \t]*\n(?:([\s\S]*?)\n)??(?:---|\.\.\.)[ \t]*(?:\n|$)/;

/** Throws BadFile. */
export function readDocument(file: string): Document {
  const text = readText(file);
  const [whole = '', frontmatter = ''] = FRONTMATTER.exec(text) ?? [];
  return { file, fields: parseLeniently(frontmatter, file), body: text.slice(whole.length).trim() };
}

/** Those of the files that can be read. */
export function readDocuments(files: readonly string[]): Document[] {
  return files.flatMap((file) => {
    try {
      return readDocument(file);
    } catch {
      return [];
    }
  });
}

/** A field as one line of text. The items of a list are joined by commas. */
export function fieldOf({ fields }: Document, key: string): string {
  const items = [fields[key]].flat().filter((item) => item !== undefined && typeof item !== 'object');
  return items.join(', ').replace(/\s+/g, ' ').trim();
}

function parseLeniently(frontmatter: string, file: string): Record<string, unknown> {
  try {
    return fieldsOf(parseYamlFile(frontmatter, file).value);
  } catch {
    // Frontmatter is often not quite YAML, as with a colon in a description, and clients read it all the same.
    const parts = frontmatter.split(/^(?=[\w-]+:\s)/m);
    if (parts.length > 1)
      return Object.fromEntries(parts.flatMap((part) => Object.entries(parseLeniently(part, file))));
    return Object.fromEntries([...frontmatter.matchAll(/^([\w-]+):\s(.*)$/gm)].map(([, key, value]) => [key, value]));
  }
}
