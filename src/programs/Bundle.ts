import { sha256 } from '../values/sha256.js';

/** A program with all that it imports, as CommonJS. Unless it holds a data chart, it ends in its source map. */
export interface Bundle {
  /** The SHA-256 of the code. */
  readonly hash: string;
  readonly code: string;
}

export function bundleOf(code: string): Bundle {
  return { hash: sha256(code), code };
}
