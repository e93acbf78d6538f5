import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, extname, posix, relative, resolve, sep } from 'node:path';
import { parse } from '@babel/parser';
import { stemOf } from '../programs/fileNames.js';
import { importCandidates } from '../programs/importCandidates.js';
import type { Program } from '../programs/Program.js';
import { isFolder } from '../project/isFolder.js';
import { readText } from '../project/readText.js';
import { isWithin } from '../sandbox/ownFolder.js';

const CODE = /\.[cm]?[jt]s$/;

/**
 * A program under another name, as file contents by their paths in a programs folder, the program's own first.
 * What it imports goes into a subfolder of that name, so that two copies share nothing.
 */
export function copyOf(program: Program, name: string): Map<string, string> {
  const entry = realpathSync(program.file);
  const placeOf = (file: string): string => {
    if (file === entry) return `${name}${extname(entry)}`;
    const parts = relative(dirname(entry), file)
      .split(sep)
      .map((part) => (part === '..' ? 'above' : part));
    return posix.join(name, ...(parts[0] === stemOf(entry) ? parts.slice(1) : parts));
  };

  const copies = new Map<string, string>();
  const files = new Set([entry]);
  for (const file of files) {
    let text = readText(file);
    // From the end, so that each replacement leaves the earlier offsets right.
    for (const { specifier, start, end } of CODE.test(file) ? localImportsIn(text).reverse() : []) {
      const imported = resolveImport(dirname(file), specifier);
      if (!imported) continue;
      // The bundler has not seen an import of types, which may lead anywhere.
      if (program.bundle.sandbox && !isWithin(dirname(entry), realpathSync(imported))) continue;
      files.add(imported);
      const folder = posix.relative(posix.dirname(placeOf(file)), posix.dirname(placeOf(imported)));
      const isOwnName = stemOf(imported) === stemOf(specifier) && imported !== entry;
      const path = posix.join(folder, isOwnName ? basename(specifier) : basename(placeOf(imported)));
      text = `${text.slice(0, start)}${path.startsWith('..') ? '' : './'}${path}${text.slice(end)}`;
    }
    copies.set(placeOf(file), renamed(text, program.name, name));
  }
  return copies;
}

/** Imports of types too, which a bundler never reads. The offsets are those inside the quotes. */
function localImportsIn(code: string): { specifier: string; start: number; end: number }[] {
  const { body } = parse(code, { sourceType: 'unambiguous', plugins: ['typescript'], errorRecovery: true }).program;
  return body.flatMap((statement) => {
    const source = 'source' in statement ? statement.source : undefined;
    if (!source?.value.startsWith('.')) return [];
    return { specifier: source.value, start: (source.start ?? 0) + 1, end: (source.end ?? 0) - 1 };
  });
}

function resolveImport(folder: string, specifier: string): string | undefined {
  return importCandidates(resolve(folder, specifier), ['.d.ts']).find((file) => existsSync(file) && !isFolder(file));
}

/** Changes the machine's id, and the targets that begin with it, in code, JSON or YAML. */
function renamed(text: string, old: string, name: string): string {
  const literal = old.replace(/[^\p{L}\p{N}_]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return text
    .replace(
      new RegExp(`(\\bid["']?\\s*:\\s*(["']?))${literal}(?=\\2\\s*([,}#]|$))`, 'gmu'),
      (_, before, mark) => `${before}${mark ? name : `"${name}"`}`,
    )
    .replace(new RegExp(`(?<=["']#)${literal}(?=[."'])`, 'gu'), name);
}
