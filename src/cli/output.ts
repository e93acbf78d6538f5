import picocolors from 'picocolors';
import type { ErrorReply } from '../runs/errorReply.js';
import { writeOut } from './guardProcess.js';

function colorsFor({ isTTY }: NodeJS.WriteStream): ReturnType<typeof picocolors.createColors> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return picocolors.createColors(!NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : Boolean(isTTY) && TERM !== 'dumb'));
}

export const color = colorsFor(process.stdout);

export function print(text: string): void {
  writeOut(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, process.stdout.isTTY ? 2 : undefined));
}

export function printError({ error, message }: ErrorReply): void {
  console.error(`${colorsFor(process.stderr).red(`${error}:`)} ${plain(message)}`);
}

/** Spells out control characters, so that text from an agent or a command cannot redraw or reorder the terminal. */
export function plain(text: string): string {
  const spell = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replaceAll('\r\n', '\n').replace(/(?![\n\t])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, spell);
}
