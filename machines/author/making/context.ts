import type { LessonProposal } from 'stepchart/kit';
import { bullets, paragraphs } from '../../shared/text.js';
import { changesOf } from '../applying/changesOf.js';
import type { Order } from '../applying/plan.js';
import type { Report } from '../applying/reports.js';
import type { Brief } from '../Brief.js';
import { type Files, installedPath } from '../components/Component.js';
import { type Design, noDesign } from '../designing/Design.js';
import { type Candidate, noCandidate } from '../generating/prepare.js';
import { errorsIn, findingsText, TEST_NOT_STARTED, TYPE_GAP, verdictOn } from '../judging/Finding.js';
import { type Judgement, noJudgement } from '../judging/judge.js';
import { combined, type Outcome } from '../Outcome.js';

export interface Context {
  readonly brief: Brief;
  readonly design: Design;
  readonly candidate: Candidate;
  readonly sent: Files;
  readonly judgement: Judgement;
  readonly drafts: number;
  /** What was wrong with each draft that failed. */
  readonly failures: readonly string[];
  /** The codes of the errors in the last draft that had any. */
  readonly lastErrors: string;
  readonly wishes: readonly string[];
  /** For the next design or draft. */
  readonly feedback: string;
  /** Why the agent could not follow the design. */
  readonly objection: string;
  readonly report?: Report;
  readonly lessons: readonly LessonProposal[];
  readonly proposed: readonly string[];
}

export function initialContext(brief: Brief): Context {
  const work = { design: noDesign, candidate: noCandidate, sent: {}, judgement: noJudgement };
  const course = { drafts: 0, failures: [], lastErrors: '', wishes: [], feedback: '', objection: '' };
  return { brief, ...work, ...course, lessons: [], proposed: [] };
}

export function errorCodes({ judgement }: Context): string {
  return [...new Set(errorsIn(judgement.findings).map(({ code }) => code))].sort().join();
}

/** Warnings go back once, since some cannot be mended. */
export function deservesPolish({ judgement, drafts, brief }: Context): boolean {
  const isMendable = judgement.findings.some(({ code }) => code !== TEST_NOT_STARTED && code !== TYPE_GAP);
  return isMendable && drafts === 1 && brief.params.max_rounds > 1;
}

export function orderOf({
  brief,
  design,
  candidate,
  judgement: { files, guides, findings, commands },
}: Context): Order {
  const { verdict, reason } = verdictOn(findings);
  const pages = Object.entries(guides).map(([path, text]) => [installedPath(path), text]);
  return {
    action: 'install',
    scope: brief.request.scope,
    components: design.components,
    changes: { ...changesOf(files, candidate), ...Object.fromEntries(pages) },
    notes: paragraphs(
      `${verdict}: ${reason}`,
      findingsText(findings),
      bullets('A run will carry out these commands without asking:', commands),
    ),
  };
}

export function summaryOf({ design, candidate, judgement, report, objection, drafts, proposed }: Context) {
  const judged: Outcome = objection
    ? { verdict: 'FAIL', failure_kind: 'design', reason: `The agent could not follow the design: ${objection}` }
    : verdictOn(judgement.findings);
  const kept = {
    ...judged,
    reason: `${judged.reason} Nothing is installed. The last draft is in ${candidate.folder}.`,
  };
  return {
    ...report,
    ...(report ? combined(judged, report) : kept),
    components: design.components.map(({ kind, name }) => ({ kind, name })),
    design_reason: design.reason,
    drafts,
    findings: judgement.findings,
    lessons: { proposed },
  };
}

export type Made = ReturnType<typeof summaryOf>;
