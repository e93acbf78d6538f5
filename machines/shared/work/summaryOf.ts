import { stepError } from 'stepchart';
import type { AnyEventObject } from 'xstate';
import { type CheckRuns, checkNames } from '../evidence/Evidence.js';
import { verdictOf } from '../evidence/verdictOf.js';
import { lessonsOf } from '../stages/Dossier.js';
import { clip } from '../text.js';
import type { Work } from './Work.js';

const MOST_REPORTS = 8;

export function summaryOf({ context: work }: { context: Work }) {
  const { dossier, evidence, baseline, commands, findings, refusal } = work;
  const earned = verdictOf(work);
  const withCommands = (checks: CheckRuns) =>
    Object.fromEntries(checkNames.map((name) => [name, { command: commands[name], ...checks[name] }]));
  const tree = evidence.treeProblem === undefined ? evidence.tree : undefined;
  return {
    ...(earned.verdict === 'PASS' && refusal !== undefined ? verdictOf({ ...work, doubts: [refusal] }) : earned),
    evidence: {
      checks: withCommands(evidence.checks),
      checks_before: Object.fromEntries(checkNames.map((name) => [name, baseline[name]?.status])),
      changed_files: tree?.changes.map(({ path }) => path) ?? null,
      changed_total: tree?.total ?? null,
    },
    findings,
    reports: dossier.notes.slice(-MOST_REPORTS).map(({ stage, text }) => ({ stage, text: clip(text, 400) })),
    lessons: lessonsOf(dossier),
  };
}

export function rejectionOf({ event }: { event: AnyEventObject }) {
  const { by, note } = stepError(event.error);
  return { reason: `The plan was rejected by ${by}, and was not carried out.${note ? ` They said: ${note}` : ''}` };
}
