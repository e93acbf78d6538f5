import type { ApprovalInput, ApprovalOutput } from 'stepchart';
import { clip, count, paragraphs } from '../../shared/text.js';
import type { Agreement } from '../agreeing/context.js';
import { type JobMoved, type Standing, type Status, unstarted } from '../job/Standing.js';
import { asksOtherWork, changesBetween } from '../plan/changesBetween.js';
import { type Job, type Plan, planOf } from '../plan/Plan.js';
import { type Project, placeOf, standingAt, withStandings } from './Project.js';
import { clearances } from './schedule.js';

const CANCELLED_BY_PLAN = 'The plan cancels it.';

export function started(project: Project, jobs: readonly (readonly [number, Job])[]): Project {
  const changes = jobs.map(([place]) => [place, { status: 'running', phase: 'starting' }] as const);
  const running = [...project.running, ...jobs.map(([, { id }]) => id)];
  return { ...withStandings(project, changes), running, unreported: project.unreported + jobs.length };
}

export function moved(before: Project, { id, standing }: JobMoved): Project {
  const place = placeOf(before, id);
  const project = withStandings(before, [[place, standing]]);
  if (standing.status === 'running') return project;
  const running = project.running.filter((other) => other !== id);
  const ended = { ...project, running, unreported: project.unreported + 1 };
  if (standing.status === 'blocked') return { ...ended, undecided: [...project.undecided, id] };
  const dependents: number[] = [];
  for (const [other, { needs }] of project.plan.jobs.entries()) if (needs.includes(place)) dependents.push(other);
  return doubted(ended, dependents);
}

/** Has finished jobs look at their files again. Only those that find them amiss are reopened. */
export function doubted(project: Project, places: readonly number[]): Project {
  const finished = places.filter((place) => project.standings[place]?.status === 'done');
  return withStandings(
    project,
    finished.map((place) => [place, { status: 'waiting' }]),
  );
}

/** The places of the jobs that need one, at any distance, and are still to be done. */
function waitingFor({ plan, standings }: Project, origin: number): number[] {
  const behind = new Set([origin]);
  for (const [place, { needs }] of plan.jobs.entries()) if (needs.some((need) => behind.has(need))) behind.add(place);
  return [...behind].filter((place) => place !== origin && standings[place]?.status === 'waiting');
}

function cancelled(project: Project, place: number, note: string): Project {
  const why = `It needs ${project.plan.jobs[place]?.id}, which was cancelled.`;
  const others = waitingFor(project, place).map((other) => [other, { status: 'cancelled', note: why }] as const);
  return withStandings(project, [[place, { status: 'cancelled', note }], ...others]);
}

export function askAboutBlocked({ context: project }: { context: Project }): ApprovalInput {
  const place = placeOf(project, project.undecided[0]);
  const [job, { note, iterations }] = [project.plan.jobs[place], standingAt(project, place)];
  const waiting = waitingFor(project, place).map((other) => project.plan.jobs[other]?.id);
  const text = paragraphs(
    `Job ${job?.id} is blocked after ${count(iterations, 'iteration')}. Its objective: ${job?.objective}`,
    note,
    waiting.length > 0 ? `These jobs wait for it: ${clip(waiting.join(', '), 1000)}.` : 'No job waits for it.',
    'retry: it gets its iterations again, and your note.\nskip: the jobs that need it go on without it.\ncancel: the jobs that need it are cancelled too.\nA rejection leaves it blocked, and the project ends without it.',
  );
  return { text, choices: ['retry', 'skip', 'cancel'] };
}

/** Without a choice, the job stays blocked. */
export function decided(before: Project, { choice, note: said, by }: Partial<ApprovalOutput>): Project {
  const [id, ...undecided] = before.undecided;
  const project = { ...before, undecided, unreported: before.unreported + 1 };
  const place = placeOf(project, id);
  const note = paragraphs(standingAt(project, place).note, !!said?.trim() && `${by} said: ${clip(said, 2000)}`);
  if (choice === 'cancel') return cancelled(project, place, note);
  if (choice === 'retry') return withStandings(project, [[place, { status: 'waiting', reopened: 0, note }]]);
  return withStandings(project, [[place, choice === 'skip' ? { status: 'skipped', note } : { note }]]);
}

/** Takes on an approved plan. Each job that asks for the same work as before keeps its standing. */
export function adopted(before: Project, { file, notes, path = before.path }: Agreement): Project {
  const plan = planOf(file);
  const earlier = new Map(before.plan.jobs.map((job, place) => [job.id, { job, standing: standingAt(before, place) }]));
  const standings = plan.jobs.map((job) => carriedOver(job, plan, earlier.get(job.id)));
  const board = { title: plan.charter.goal, lanes: plan.workstreams, cards: [] };
  const carried = withStandings({ ...before, file, notes, path, plan, board, standings: [] }, [...standings.entries()]);
  const project = withCancellations(withHalts(carried));

  const idsIn = (status: Status): string[] =>
    plan.jobs.flatMap(({ id }, place) => (standingAt(project, place).status === status ? id : []));
  const { added, removed } = changesBetween(before.plan.jobs, plan.jobs);
  return {
    ...project,
    running: idsIn('running'),
    undecided: idsIn('blocked'),
    removed: [...before.removed.filter((id) => !added.includes(id)), ...removed],
    amendment: undefined,
    unreported: plan.jobs.length,
  };
}

function carriedOver(job: Job, plan: Plan, earlier?: { job: Job; standing: Standing }): Standing {
  const { job: was = job, standing = unstarted } = earlier ?? {};
  const { status, lessons } = standing;
  if (asksOtherWork(was, job)) return { ...unstarted, lessons };
  // A job that was cancelled only for another's sake is cancelled again later, if it still needs that one.
  if (status === 'cancelled' && standing.iterations === 0) return unstarted;
  const isDropped = plan.cancelled.includes(job.id) && status !== 'done';
  if (isDropped) return { ...standing, status: 'cancelled', phase: '', note: CANCELLED_BY_PLAN };
  const needsOthers = JSON.stringify([was.dependsOn, was.inputs]) !== JSON.stringify([job.dependsOn, job.inputs]);
  return needsOthers && ['done', 'running'].includes(status) ? { ...standing, status: 'waiting', phase: '' } : standing;
}

/** Stops the running jobs that now depend on unfinished work. */
function withHalts(project: Project): Project {
  const halted = clearances(project).flatMap((isClear, place) =>
    !isClear && standingAt(project, place).status === 'running' ? place : [],
  );
  return withStandings(
    project,
    halted.map((place) => [place, { status: 'waiting', phase: '' }]),
  );
}

/** Cancels the jobs that the plan names, and all that wait for a cancelled one. */
function withCancellations(before: Project): Project {
  let project = before;
  for (const [place, { id }] of before.plan.jobs.entries()) {
    const { status, note } = standingAt(project, place);
    if (status === 'cancelled' || (status === 'waiting' && before.plan.cancelled.includes(id))) {
      project = cancelled(project, place, note || CANCELLED_BY_PLAN);
    }
  }
  return project;
}
