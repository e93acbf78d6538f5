import { count } from '../../shared/text.js';
import type { Status } from '../job/Standing.js';
import { type Project, standingAt } from '../progress/Project.js';

/** What the status page, the tracker and the summary all say. */
export function tallyOf(project: Project) {
  const jobs = project.plan.jobs.map(({ id, workstream, objective, stakes, target, dependsOn, outputs }, place) => {
    const { status, score = null, iterations, reopened, note } = standingAt(project, place);
    const figures = { stakes, score, target, iterations, reopened };
    return { id, workstream, objective, status, ...figures, depends_on: dependsOn, outputs, note };
  });
  const others = (['running', 'blocked', 'skipped', 'cancelled', 'waiting'] as const).flatMap((status) =>
    idsWith(jobs, status).length > 0 ? `, ${idsWith(jobs, status).length} ${status}` : [],
  );
  const workstreams = project.plan.workstreams.map(({ id }) => {
    const own = jobs.filter(({ workstream }) => workstream === id);
    const done = own.filter(({ status }) => status === 'done').length;
    return { id, complete: done === own.length, jobs_done: done, jobs: own.length };
  });
  const headline = `${idsWith(jobs, 'done').length} of ${count(jobs.length, 'job')} done${others.join('')}.`;
  return { goal: project.plan.charter.goal, headline, workstreams, jobs };
}

export type Tally = ReturnType<typeof tallyOf>;

export function idsWith(jobs: readonly { id: string; status: Status }[], status: Status): string[] {
  return jobs.flatMap((job) => (job.status === status ? job.id : []));
}
