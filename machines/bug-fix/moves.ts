import type { DoneActorEvent } from 'xstate';
import type { Evidence } from '../shared/evidence/Evidence.js';
import type { Case } from '../shared/evidence/verdictOf.js';
import { theCase, update } from '../shared/work/moves.js';
import { summaryOf } from '../shared/work/summaryOf.js';
import type { Work } from '../shared/work/Work.js';
import { doubtAboutFix, failingRun } from './doubtAboutFix.js';

type Checked = DoneActorEvent<{ evidence: Evidence }>;

export function testsFail({ context }: { context: Work }): boolean {
  return failingRun(context) !== undefined;
}

/** Once only, since some bugs are beyond a test. */
export function mayTryAgain({ context, event }: { context: Work; event: Checked }): boolean {
  return event.output.evidence.checks.test?.status === 'passed' && context.reproductions.length === 0;
}

export const keepReproduction = update(({ reproductions }, { output: { evidence } }: Checked) => ({
  evidence,
  reproductions: [...reproductions, evidence],
}));

export function caseOfFix({ context }: { context: Work }): Case {
  return theCase({ context: withDoubt(context) });
}

export function summaryOfFix({ context }: { context: Work }) {
  const summary = summaryOf({ context: withDoubt(context) });
  const failure = failingRun(context)?.checks.test;
  const evidence = {
    ...summary.evidence,
    test_failed_before_fix: failure !== undefined,
    failure_before_fix: failure?.output,
  };
  return { ...summary, evidence };
}

function withDoubt(work: Work): Work {
  return { ...work, doubts: [doubtAboutFix(work), ...work.doubts] };
}
