import crypto from 'node:crypto';

/** A program with all that it imports, as CommonJS. Unless it holds a data chart, it ends in its source map. */
export interface Bundle {
  /** The SHA-256 of the code. */
  readonly hash: string;
  readonly code: string;
}

export function bundleOf(code: string): Bundle {
  return { hash: sha256(code), code };
}

export function sha256(text: string): string {
  // The first, from Node 20.12 on, makes no stream for the collector to clear away.
  return crypto.hash?.('sha256', text) ?? crypto.createHash('sha256').update(text).digest('hex');
}
