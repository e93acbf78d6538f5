import { sep } from 'node:path';
import type { SchemaType } from 'stepchart';
import { string } from '../../shared/schemaParts.js';
import { clip } from '../../shared/text.js';
import type { Outcome } from '../Outcome.js';

const MOST_LISTED = 20;
export const TEST_NOT_STARTED = 'TestNotStarted';
export const TYPE_GAP = 'TypeGap';

export const findings = {
  type: 'array',
  items: {
    type: 'object',
    properties: {
      severity: { enum: ['warning', 'error'] },
      code: string,
      message: string,
      file: string,
      line: { type: 'integer' },
    },
    required: ['severity', 'code', 'message'],
  },
} as const;

export type Finding = SchemaType<typeof findings>[number];

export function mistake(code: string, file: string | undefined, message: string): Finding {
  return { severity: 'error', code, message, file };
}

export function errorsIn(all: readonly Finding[]): Finding[] {
  return all.filter(({ severity }) => severity === 'error');
}

/** Findings on a sealed copy, with the paths that the files have in the candidate folder. */
export function relativeTo(folder: string, all: readonly Finding[]): Finding[] {
  const within = (text: string): string => text.replaceAll(folder + sep, '');
  return all.map(({ severity, code, message, file, line }) => ({
    severity,
    code,
    message: within(message),
    file: file && within(file),
    line,
  }));
}

/** Errors first, and of bounded length. */
export function findingsText(all: readonly Finding[]): string {
  const lines = [...new Set([...errorsIn(all), ...all])].slice(0, MOST_LISTED).map((finding) => {
    const { severity, code, message, file, line } = finding;
    const place = [file, line].filter(Boolean).join(':');
    return `- ${severity} ${code}${place && ` in ${place}`}: ${clip(message, 2500).replaceAll('\n', '\n  ')}`;
  });
  return [...lines, ...(all.length > MOST_LISTED ? [`- and ${all.length - MOST_LISTED} more`] : [])].join('\n');
}

/** The worst that applies, as in the everyday programs. */
export function verdictOn(all: readonly Finding[]): Outcome {
  const codes = (some: readonly Finding[]): string => [...new Set(some.map(({ code }) => code))].join(', ');
  const errors = errorsIn(all);
  if (errors.length > 0) {
    return { verdict: 'FAIL', failure_kind: 'implementation', reason: `The checks found errors: ${codes(errors)}.` };
  }
  if (all.some(({ code }) => code === TEST_NOT_STARTED)) {
    return { verdict: 'ENVIRONMENT-SKIP', failure_kind: 'environment', reason: 'A test could not be started here.' };
  }
  if (all.length > 0) return { verdict: 'WARN', failure_kind: 'none', reason: `There are warnings: ${codes(all)}.` };
  return { verdict: 'PASS', failure_kind: 'none', reason: 'The checks found nothing.' };
}
