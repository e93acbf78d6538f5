import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { encodingOf } from '../../project/readText.js';
import { writeAtomically } from '../../project/writeAtomically.js';

/** A new file, or an addition to one. It is plain data, so a person can approve it before it is written. */
export interface FileChange {
  readonly file: string;
  readonly text: string;
  /** For an addition: the file as it was when the change was planned. */
  readonly after?: { readonly bytes: number; readonly sha256: string };
}

export function sha256Of(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** Says whether the file now has the change. Doing it twice is doing it once, since effects run at least once. */
export function writeChange({ file, text, after }: FileChange): boolean {
  if (!after) return writeAtomically(file, text) || holds(file, Buffer.from(text));
  if (!existsSync(file)) return false;
  const now = readFileSync(file);
  const planned = now.subarray(0, after.bytes);
  if (sha256Of(planned) !== after.sha256) return false;
  const wanted = Buffer.concat([planned, encodedLike(planned, text)]);
  return now.length === planned.length ? writeAtomically(file, wanted, { replace: true }) : now.equals(wanted);
}

function holds(file: string, content: Buffer): boolean {
  try {
    return readFileSync(file).equals(content);
  } catch {
    return false;
  }
}

/** With the encoding and the line ends that the file has. */
function encodedLike(existing: Buffer, text: string): Buffer {
  const encoding = encodingOf(existing);
  const hasReturns = new TextDecoder(encoding).decode(existing).includes('\r\n');
  const lines = hasReturns ? text.replaceAll('\n', '\r\n') : text;
  if (encoding === 'utf-8') return Buffer.from(lines);
  const bytes = Buffer.from(lines, 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}
