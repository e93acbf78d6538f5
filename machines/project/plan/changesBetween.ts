import type { Job } from './Plan.js';

/** Whether work that met the one job's terms says nothing of the other's. */
export function asksOtherWork(one: Job, other: Job): boolean {
  const terms = ({ objective, details, acceptance, outputs, evidence, checks, target }: Job): string =>
    JSON.stringify([objective, details, acceptance, outputs, evidence, checks, target]);
  return terms(one) !== terms(other);
}

/** The ids of the jobs that an amendment adds, changes and removes. */
export function changesBetween(before: readonly Job[], after: readonly Job[]) {
  const [was, kept] = [new Map(before.map((job) => [job.id, job])), new Set(after.map(({ id }) => id))];
  return {
    added: after.flatMap(({ id }) => (was.has(id) ? [] : id)),
    changed: after.flatMap((job) => (asksOtherWork(was.get(job.id) ?? job, job) ? job.id : [])),
    removed: before.flatMap(({ id }) => (kept.has(id) ? [] : id)),
  };
}
