import type { SchemaType } from 'stepchart';
import { clip } from '../text.js';
import { reportFields } from './schemas.js';

/** Worst first. */
export const severities = ['critical', 'major', 'minor'] as const;

export const finding = {
  type: 'object',
  properties: {
    file: { type: 'string', minLength: 1, description: 'Relative to the project.' },
    line: { type: 'integer', minimum: 1 },
    severity: { enum: severities },
    problem: { type: 'string', minLength: 1, description: 'The case that shows it, what happens, and the fix.' },
  },
  required: ['file', 'line', 'severity', 'problem'],
} as const;

export const review = {
  type: 'object',
  properties: {
    ...reportFields('What you examined, in a sentence or two.'),
    findings: { type: 'array', items: finding },
  },
  required: ['summary', 'findings'],
} as const;

/** Not everything that is reviewed has a file and a line. */
export type Finding = Partial<SchemaType<typeof finding>> & Pick<SchemaType<typeof finding>, 'severity' | 'problem'>;

export const whatToReport =
  'Report only what you can show with a concrete case. Critical: data loss, a security hole, the main path broken. ' +
  'Major: wrong in a likely case, or something intended is missing. Minor: the rest. Skip taste, what a linter catches, ' +
  'and old faults that are out of scope. No findings is a good outcome.';

export function isSerious({ severity }: Finding): boolean {
  return severity !== 'minor';
}

export function worstFirst<TFinding extends Finding>(findings: readonly TFinding[]): TFinding[] {
  return findings.toSorted((a, b) => severities.indexOf(a.severity) - severities.indexOf(b.severity));
}

const MOST_LISTED = 30;
const LIST_BUDGET = 6000;

/** A numbered list of bounded length. */
export function listFindings(findings: readonly Finding[]): string {
  const listed = findings.slice(0, MOST_LISTED);
  const lines = listed.map(({ file, line, severity, problem }, index) => {
    const place = file ? ` ${[file, line].filter(Boolean).join(':')}` : '';
    return clip(`${index + 1}. [${severity}]${place} ${problem}`, LIST_BUDGET / listed.length);
  });
  const rest = findings.length - listed.length;
  return [...lines, ...(rest > 0 ? [`(and ${rest} more, none of them worse)`] : [])].join('\n');
}
