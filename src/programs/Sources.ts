import { type Stats, statSync } from 'node:fs';
import { readText } from '../project/readText.js';
import { sha256 } from '../values/sha256.js';

/** What changes whenever a file does. Undefined while the file is missing, or too new for its times to be trusted. */
type Stamp = Pick<Stats, 'ino' | 'size' | 'mtimeMs' | 'ctimeMs'> | undefined;

/** The stamps that one search has taken, so that it looks only once at a file which many programs import. */
export type Stamps = Map<string, Stamp>;

interface Source {
  readonly file: string;
  /** Of its text, if it was read here. */
  readonly hash?: string;
  stamp: Stamp;
}

/** File systems round times, some to two seconds, so a second quick edit may leave them as they were. */
export const SETTLED_MS = 2500;

/** The files that one program was built from, to tell cheaply whether any has changed. */
export class Sources {
  readonly #sources = new Map<string, Source>();

  read(file: string): string {
    const stamp = stampOf(file);
    const text = readText(file);
    this.#sources.set(file, { file, stamp, hash: sha256(text) });
    return text;
  }

  /** For a file that the bundler is about to read by itself, and that may not be text. */
  watch(file: string): void {
    this.#sources.set(file, { file, stamp: stampOf(file) });
  }

  areUnchanged(stamps: Stamps): boolean {
    for (const source of this.#sources.values()) {
      const stamp = stamps.get(source.file) ?? stampOf(source.file);
      stamps.set(source.file, stamp);
      if (isSameStamp(stamp, source.stamp)) continue;
      if (!hasSameText(source)) return false;
      source.stamp = stamp;
    }
    return true;
  }
}

function stampOf(file: string): Stamp {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return Date.now() - ctimeMs > SETTLED_MS ? { ino, size, mtimeMs, ctimeMs } : undefined;
  } catch {
    return undefined;
  }
}

function isSameStamp(one: Stamp, other: Stamp): boolean {
  if (!one || !other) return false;
  return (
    one.ctimeMs === other.ctimeMs && one.mtimeMs === other.mtimeMs && one.size === other.size && one.ino === other.ino
  );
}

function hasSameText({ file, hash }: Source): boolean {
  try {
    return hash !== undefined && sha256(readText(file)) === hash;
  } catch {
    return false;
  }
}
