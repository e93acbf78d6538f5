import { lessonsOf } from '../shared/stages/Dossier.js';
import { isSerious, severities } from '../shared/stages/findings.js';
import type { Context } from './context.js';

export function summaryOf({ dossier, findings: merged, failedAngles, conclusion }: Context) {
  const reasonToDismiss = (index: number) => conclusion?.dismissed?.find(({ number }) => number === index + 1)?.reason;
  const findings = merged.filter((_, index) => reasonToDismiss(index) === undefined);
  return {
    recommendation: findings.some(isSerious) ? 'request changes' : failedAngles.length > 0 ? 'incomplete' : 'approve',
    summary: conclusion?.summary ?? 'The agent could not summarize the review, so no finding has been confirmed.',
    counts: Object.fromEntries(
      severities.map((level) => [level, findings.filter(({ severity }) => severity === level).length]),
    ),
    findings,
    dismissed: merged
      .map((found, index) => ({ ...found, reason: reasonToDismiss(index) }))
      .filter(({ reason }) => reason),
    failed_angles: failedAngles,
    lessons: lessonsOf(dossier),
  };
}
