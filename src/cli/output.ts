import picocolors from 'picocolors';
import type { ErrorReply } from '../runs/view/errorReply.js';
import { plain } from '../values/plain.js';

// Bound on import, before `guardProcess` sends all other writes to standard error.
const writeToStdout = process.stdout.write.bind(process.stdout);

function colorsFor({ isTTY }: NodeJS.WriteStream): ReturnType<typeof picocolors.createColors> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return picocolors.createColors(!NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : Boolean(isTTY) && TERM !== 'dumb'));
}

export const color = colorsFor(process.stdout);

/** The only way to standard output, once the process is guarded. */
export function writeOut(text: string): void {
  writeToStdout(text);
}

/** Waits until all is written. Gives false if the reader has gone, as `head` does. */
export function flushOutput(): Promise<boolean> {
  return new Promise((resolve) => writeToStdout('', (error) => resolve(!error)));
}

export function print(text: string): void {
  writeOut(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, process.stdout.isTTY ? 2 : undefined));
}

export function printError({ error, message }: ErrorReply): void {
  console.error(`${colorsFor(process.stderr).red(`${error}:`)} ${plain(message)}`);
}
