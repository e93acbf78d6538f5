import { describeError, stepError } from 'stepchart';
import type { Project } from '../progress/Project.js';
import { idsWith, tallyOf } from './tallyOf.js';

export function summaryOf(project: Project) {
  const { goal, headline, workstreams, jobs } = tallyOf(project);
  return {
    goal,
    complete: workstreams.every(({ complete }) => complete),
    summary: headline,
    done: idsWith(jobs, 'done'),
    blocked: idsWith(jobs, 'blocked'),
    skipped: idsWith(jobs, 'skipped'),
    cancelled: idsWith(jobs, 'cancelled'),
    waiting: idsWith(jobs, 'waiting'),
    removed: project.removed,
    workstreams,
    jobs: jobs.map(({ id, status, score, target, iterations, reopened, note }) => {
      return { id, status, score, target, iterations, reopened, note: note || undefined };
    }),
    lessons_proposed: [...new Set(project.standings.flatMap(({ lessons }) => lessons))],
    ...project.reports,
    report_problem: project.reportProblem,
  };
}

/** Why there is no agreed plan. */
export function whyNoPlan(error: unknown): string {
  const { reason, by, note } = stepError(error);
  if (reason === 'rejected') return `${by} rejected the plan${note ? `: ${note}` : '.'}`;
  return `${reason === 'agent' ? 'The agent made no plan. It said:' : 'The plan is not valid:'}\n${describeError(error)}`;
}
