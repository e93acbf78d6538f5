import { createHash } from 'node:crypto';
import { closeSync, existsSync, lstatSync, openSync, readlinkSync, readSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { filesInGit, filesOnDisk } from './listFiles.js';

interface FileState {
  /** Differs once the file has been written, even with the same bytes. */
  readonly stamp: string;
  /** Differs once its bytes or its executable bit do. */
  readonly hash: string;
  /** Whether it was old enough for its stamp to be trusted: file systems round times, some to two seconds. */
  readonly isSettled: boolean;
}

export interface Scan {
  /** Fixed at the first scan, so that a later `git init` changes nothing. */
  readonly usesGit: boolean;
  readonly files: ReadonlyMap<string, FileState>;
}

export const EMPTY = 'empty';
const SETTLED_MS = 2500;
/** A larger file is known by its size and this much of its start. */
const MOST_BYTES = 8 * 2 ** 20;

/**
 * The content of a folder's files, whatever is staged or committed, without what lies in `skipped`.
 * Only files that were written since `earlier` are read.
 */
export function scanTree(folder: string, skipped: string, earlier?: Scan): Scan {
  const inGit = earlier?.usesGit === false ? undefined : filesInGit(folder);
  const usesGit = earlier?.usesGit ?? inGit !== undefined;
  // Going on without git would make every ignored file look new.
  if (usesGit && !inGit) throw new Error(`git no longer lists the files in ${folder}.`);
  // A file that git has come to ignore is not gone.
  const paths = new Set([...(inGit ?? filesOnDisk(folder)), ...(earlier?.files.keys() ?? [])]);
  const files = new Map<string, FileState>();
  for (const path of paths) {
    const file = join(folder, path);
    const stats = file.startsWith(skipped) ? undefined : statsOf(file);
    if (stats?.isDirectory() && existsSync(join(file, '.git'))) {
      for (const inner of filesInGit(file) ?? []) paths.add(`${path}/${inner}`);
    }
    if (!stats?.isFile() && !stats?.isSymbolicLink()) continue;
    const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const known = earlier?.files.get(path);
    const isSettled = Date.now() - stats.ctimeMs > SETTLED_MS;
    files.set(
      path,
      known?.isSettled && known.stamp === stamp ? known : { stamp, hash: hashOf(file, stats), isSettled },
    );
  }
  return { usesGit, files };
}

function statsOf(file: string): Stats | undefined {
  try {
    return lstatSync(file);
  } catch {
    return undefined;
  }
}

function hashOf(file: string, stats: Stats): string {
  if (stats.size === 0) return EMPTY;
  const hash = createHash('sha1').update(`${stats.size} ${stats.mode & 0o100} `);
  try {
    hash.update(stats.isSymbolicLink() ? readlinkSync(file) : startOf(file, stats));
  } catch {
    // An unreadable file is known by its size alone.
  }
  return hash.digest('base64url');
}

function startOf(file: string, { size }: Stats): Buffer {
  const buffer = Buffer.allocUnsafe(Math.min(size, MOST_BYTES));
  const descriptor = openSync(file, 'r');
  try {
    return buffer.subarray(0, readSync(descriptor, buffer));
  } finally {
    closeSync(descriptor);
  }
}
