import stringWidth from 'string-width';
import type { Problem } from '../../analysis/Checker.js';
import { BadFile, readText } from '../../project/readText.js';
import { count } from '../../values/count.js';
import { plain } from '../../values/plain.js';
import { color } from '../output.js';
import { shortPath } from './shortPath.js';

/** A generated file may be one long line. */
const SHOWN_AROUND = 80;

export function formatProblems(problems: readonly Problem[], programs: number): string {
  const files = new Map([...new Set(problems.map(({ file }) => file))].map((file) => [file, linesOf(file)]));
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const tally =
    problems.length > 0 ? `${count(errors, 'error')}, ${count(problems.length - errors, 'warning')}` : 'no problems';
  const blocks = problems.map((problem) => blockOf(problem, files.get(problem.file) ?? []));
  return [...blocks, `Checked ${count(programs, 'program')}: ${tally}.`].join('\n\n');
}

function blockOf({ severity, code, message, program, file, line, column }: Problem, lines: readonly string[]): string {
  const [cause, ...fix] = plain(message).split('\n');
  const place = [file === undefined ? program : shortPath(file), line, column]
    .filter((part) => part !== undefined)
    .join(':');
  const paint = severity === 'error' ? color.red : color.yellow;
  const text = line === undefined ? undefined : lines[line - 1];
  return [
    `${color.bold(plain(place))}: ${paint(severity)}: ${cause} ${color.dim(`[${code}]`)}`,
    ...(text === undefined ? [] : excerpt(text, String(line), (column ?? 1) - 1, paint('^'))),
    ...fix.map((sentence) => `  ${sentence}`),
  ].join('\n');
}

function excerpt(text: string, number: string, offset: number, caret: string): string[] {
  const shown = (from: number, to: number): string => plain(text.slice(from, to)).replaceAll('\t', '  ');
  const before = shown(Math.max(0, offset - SHOWN_AROUND), offset);
  return [
    `  ${number} | ${before}${shown(offset, offset + 2 * SHOWN_AROUND)}`,
    `  ${' '.repeat(number.length)} | ${' '.repeat(stringWidth(before))}${caret}`,
  ];
}

function linesOf(file: string | undefined): string[] {
  try {
    return file === undefined ? [] : readText(file).split('\n');
  } catch (error) {
    if (error instanceof BadFile) return [];
    throw error;
  }
}
