import type { FailureKind, Verdict } from '../shared/evidence/verdictOf.js';

/** What every summary of `author` begins with. */
export interface Outcome extends Pick<Verdict, 'verdict' | 'reason'> {
  readonly failure_kind: FailureKind | 'conflict';
}

const worstFirst = ['FAIL', 'ENVIRONMENT-SKIP', 'WARN', 'PASS'];

export function passed(reason: string): Outcome {
  return { verdict: 'PASS', failure_kind: 'none', reason };
}

/** The worse verdict, with both reasons. */
export function combined(earlier: Outcome, later: Outcome): Outcome {
  const isWorse = worstFirst.indexOf(earlier.verdict) < worstFirst.indexOf(later.verdict);
  const { verdict, failure_kind } = isWorse ? earlier : later;
  return { verdict, failure_kind, reason: `${earlier.reason} ${later.reason}` };
}
