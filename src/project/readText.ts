import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import type { FileProblem } from '../steps/Host.js';
import { limits, mebibytes } from '../values/limits.js';
import { messageOf } from '../values/text.js';

/** A user's file that cannot be used. Its message begins with the place. */
export class BadFile extends Error {
  constructor(readonly problem: FileProblem) {
    super(formatProblem(problem));
  }
}

export function formatProblem({ file, line, column, message }: FileProblem): string {
  return `${[file, line, column].filter((part) => part !== undefined).join(':')}: ${message}`;
}

/** The one way in for users' files: however one was saved, it reads as clean text with `\n` line ends. */
export function readText(file: string): string {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error('it is not a regular file');
    if (stats.size > limits.fileBytes) {
      const message = `The file is ${mebibytes(stats.size)}; the limit is ${mebibytes(limits.fileBytes)}. Split it, or have an effect read the data.`;
      throw new BadFile({ file, message });
    }
    return decodeText(readFileSync(file), file);
  } catch (error) {
    throw error instanceof BadFile
      ? error
      : new BadFile({ file, message: `The file cannot be read: ${messageOf(error)}` });
  }
}

export function decodeText(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    const lines = bytes.toString('latin1').split('\n');
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
    throw new BadFile({ file, line, message: 'This line is in a legacy code page. Save the file as UTF-8.' });
  }
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.startsWith('\0') || text[1] === '\0')
    throw new BadFile({ file, message: 'The file is UTF-32 or binary. Save it as UTF-8.' });
  // Joining or converting files can leave a second byte-order mark, and DOS tools an end-of-file mark.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: that mark is a control character
  const bare = text.replace(/^\uFEFF+|\x1A$/g, '');
  return bare.replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}

/** UTF-16 without a byte-order mark shows in the zero half of its first character. */
export function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/** The line and column of an offset, both from 1. */
export function placeAt(text: string, offset: number): { line: number; column: number } {
  return placesIn(text)(offset);
}

/** The same for many offsets. The text is read once, when the first is asked for. */
export function placesIn(text: string): (offset: number) => { line: number; column: number } {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    let [line, beyond] = [0, starts.length];
    while (beyond - line > 1) {
      const middle = (line + beyond) >>> 1;
      if ((starts[middle] ?? 0) <= offset) line = middle;
      else beyond = middle;
    }
    return { line: line + 1, column: offset - (starts[line] ?? 0) + 1 };
  };
}
