import { posix } from 'node:path';
import type { SchemaType } from 'stepchart';
import { type finding, worstFirst } from '../shared/stages/findings.js';

export type MergedFinding = SchemaType<typeof finding> & { readonly angles: readonly string[] };

/** One finding for each line of a file, with the worst severity and all that was said of it. Worst first. */
export function mergeFindings(findings: readonly MergedFinding[]): MergedFinding[] {
  const byPlace = new Map<string, MergedFinding>();
  for (const { file: written, line, severity, problem, angles } of worstFirst(findings)) {
    const file = posix.normalize(written.trim().replaceAll('\\', '/'));
    const known = byPlace.get(`${file}:${line}`) ?? { file, line, severity, problem, angles };
    byPlace.set(`${file}:${line}`, {
      ...known,
      problem: known.problem.includes(problem) ? known.problem : `${known.problem}\nAlso: ${problem}`,
      angles: [...new Set([...known.angles, ...angles])],
    });
  }
  const inFileOrder = [...byPlace.values()].sort((a, b) =>
    a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1,
  );
  return worstFirst(inFileOrder);
}
