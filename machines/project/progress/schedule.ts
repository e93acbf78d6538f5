import { watchOn } from '../files/look.js';
import type { Assignment } from '../job/context.js';
import type { Job } from '../plan/Plan.js';
import { type Project, standingAt } from './Project.js';

const MOST_UPSTREAM = 50;

/** For each job, whether all that it depends on is done or skipped, at any distance. */
export function clearances({ plan, standings }: Project): boolean[] {
  const isClear: boolean[] = [];
  const isSettled = (place: number): boolean => {
    const status = standings[place]?.status;
    return (status === 'done' || status === 'skipped') && isClear[place] === true;
  };
  for (const { needs } of plan.jobs) isClear.push(needs.every(isSettled));
  return isClear;
}

/** The jobs to start now, with their places. */
export function nextJobs(project: Project): [number, Job][] {
  const { plan, standings, running, amendment } = project;
  const room = amendment ? 0 : plan.maxParallel - running.length;
  if (room <= 0) return [];
  const isClear = clearances(project);
  const next: [number, Job][] = [];
  for (const [place, job] of plan.jobs.entries()) {
    if (isClear[place] && standings[place]?.status === 'waiting') next.push([place, job]);
    if (next.length === room) break;
  }
  return next;
}

export function assignmentOf(project: Project, place: number, job: Job): Assignment {
  const upstream = job.needs.map((need, index) => {
    const { id, outputs } = project.plan.jobs[need] ?? job;
    const { status, report } = standingAt(project, need);
    if (status === 'skipped')
      return `${id} was skipped, so do without its outputs: they are missing or not to be trusted.`;
    const said = index < MOST_UPSTREAM ? `. Its author says: ${report}` : '';
    return `${id}, which wrote ${outputs.join(', ') || 'no named file'}${said}`;
  });
  return { charter: project.plan.charter, job, standing: standingAt(project, place), upstream };
}

export function watchesOn({ plan, standings }: Project) {
  return plan.jobs.map((job, place) => {
    const standing = standings[place];
    return standing?.status === 'done' ? watchOn(job, standing.hashes) : null;
  });
}

/** Nothing runs, and so nothing can start; and no person has been asked anything. */
export function isAtRest({ running, undecided, amendment }: Project): boolean {
  return running.length === 0 && undecided.length === 0 && !amendment;
}
