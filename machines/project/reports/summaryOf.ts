import { describeError, stepError } from 'stepchart';
import type { Status } from '../job/Standing.js';
import type { Project } from '../progress/Project.js';
import { tallyOf } from './tallyOf.js';

export function summaryOf(project: Project) {
  const { goal, headline, workstreams, jobs } = tallyOf(project);
  const idsOf = (status: Status): string[] => jobs.flatMap((job) => (job.status === status ? job.id : []));
  return {
    goal,
    complete: workstreams.every(({ complete }) => complete),
    summary: headline,
    done: idsOf('done'),
    blocked: idsOf('blocked'),
    skipped: idsOf('skipped'),
    cancelled: idsOf('cancelled'),
    waiting: idsOf('waiting'),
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
