import { statSync } from 'node:fs';
import { readText } from '../project/readText.js';
import { sha256 } from './Bundle.js';

interface Seen {
  /** Undefined while the file is too new for its times to be trusted. */
  readonly stamp: string | undefined;
  readonly hash: string;
}

/** File systems round times, some to two seconds, so a second quick edit may leave them as they were. */
export const SETTLED_MS = 2500;

/** The files that one program was built from, to tell cheaply whether any has changed. */
export class Sources {
  readonly #seen = new Map<string, Seen>();

  read(file: string): string {
    const stamp = stampOf(file);
    const text = readText(file);
    this.#seen.set(file, { stamp, hash: sha256(text) });
    return text;
  }

  areUnchanged(): boolean {
    try {
      for (const [file, seen] of this.#seen) {
        const stamp = stampOf(file);
        if (stamp !== undefined && stamp === seen.stamp) continue;
        if (sha256(readText(file)) !== seen.hash) return false;
        this.#seen.set(file, { stamp, hash: seen.hash });
      }
      return true;
    } catch {
      return false;
    }
  }
}

function stampOf(file: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return Date.now() - ctimeMs > SETTLED_MS ? `${ino} ${size} ${mtimeMs} ${ctimeMs}` : undefined;
  } catch {
    return undefined;
  }
}
