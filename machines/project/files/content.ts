import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { filesOnDisk } from '../../shared/evidence/listFiles.js';
import { foldersOf, keyOf, locate } from './paths.js';

/** A larger file is not read to see whether it is blank. */
const SMALL = 4096;

/** The regular files at or below a path. Undefined if nothing is there. Links out of the project lead nowhere. */
function filesAt(workspace: string, path: string): string[] | undefined {
  const statsOf = (file: string) => {
    try {
      return locate(workspace, file) === undefined ? undefined : statSync(join(workspace, file));
    } catch {
      return undefined;
    }
  };
  const stats = statsOf(path);
  if (!stats?.isDirectory()) return stats?.isFile() ? [path] : undefined;
  const files = filesOnDisk(join(workspace, path)).map((file) => `${path}/${file}`);
  return files.filter((file) => statsOf(file)?.isFile()).sort();
}

/** Of the names and bytes alone, so a file that was only touched has the hash that it had. */
export async function hashOf(workspace: string, path: string, except: readonly string[]): Promise<string> {
  const skipped = new Set(except.map(keyOf));
  const hash = createHash('sha256');
  for (const file of filesAt(workspace, path) ?? []) {
    if ([...foldersOf(file), file].some((part) => skipped.has(keyOf(part)))) continue;
    hash.update(`${file}\0${statSync(join(workspace, file)).size}\0`);
    for await (const chunk of createReadStream(join(workspace, file))) hash.update(chunk);
  }
  return hash.digest('base64url');
}

/** Why a path is no delivered output, if it is not. */
export function lackOf(workspace: string, path: string): string | undefined {
  if (locate(workspace, path) === undefined) return `${path} is a link to outside the project`;
  const files = filesAt(workspace, path)?.map((file) => join(workspace, file));
  if (!files) return `${path} does not exist`;
  const hasContent = files.some((file) => statSync(file).size > SMALL || readFileSync(file, 'utf8').trim() !== '');
  return hasContent ? undefined : `${path} is empty`;
}
