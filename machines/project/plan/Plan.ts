import { tidyPath } from '../files/paths.js';
import { Graph } from './Graph.js';
import { itemsOf, type PlanFile, type WrittenJob } from './planSchema.js';
import { Writers } from './Writers.js';

const STAKES = {
  low: { target: 70, iterations: 2 },
  normal: { target: 80, iterations: 3 },
  high: { target: 90, iterations: 5 },
  critical: { target: 95, iterations: 7 },
} as const;

/** What every job is told. */
export interface Charter {
  readonly goal: string;
  readonly policy: string;
  readonly decisions: readonly string[];
  readonly deferred: readonly string[];
}

export interface Job extends Readonly<ReturnType<typeof withDefaults>> {
  /** The places in the plan of the jobs that it depends on. All come before its own. */
  readonly needs: readonly number[];
  /** Their outputs. */
  readonly inputs: readonly string[];
  /** The parts of those that this job, or one that waits for it, is meant to rewrite. */
  readonly rewritten: readonly string[];
}

export interface Plan {
  readonly charter: Charter;
  readonly maxParallel: number;
  readonly workstreams: readonly { readonly id: string; readonly title?: string }[];
  readonly jobs: readonly Job[];
  readonly cancelled: readonly string[];
}

function withDefaults(job: WrittenJob, workstream: string) {
  const { stakes = 'normal' } = job;
  const [objective, acceptance] = [job.objective.trim(), itemsOf(job.acceptance)];
  return {
    id: String(job.id).trim(),
    workstream,
    objective,
    details: job.details ?? '',
    acceptance: acceptance.length > 0 ? acceptance : [objective],
    dependsOn: itemsOf(job.depends_on),
    outputs: itemsOf(job.outputs).map(tidyPath),
    evidence: itemsOf(job.evidence).map(tidyPath),
    checks: itemsOf(job.checks),
    stakes,
    target: job.reward_target ?? STAKES[stakes].target,
    maxIterations: job.max_iterations ?? STAKES[stakes].iterations,
    hours: job.estimate_hours ?? 1,
  };
}

export function jobsIn({ workstreams }: PlanFile): ReturnType<typeof withDefaults>[] {
  return workstreams.flatMap(({ id, jobs }) => jobs.map((job) => withDefaults(job, String(id))));
}

export function filesOf({ outputs, evidence }: Pick<Job, 'outputs' | 'evidence'>): string[] {
  return [...new Set([...outputs, ...evidence])];
}

/** Works out once all that would otherwise take a search of the plan at each step. */
export function planOf(file: PlanFile): Plan {
  const graph = new Graph(jobsIn(file));
  const writers = new Writers(graph.order.map(filesOf));
  const jobs = graph.order.map((job, place): Job => {
    const needs = graph.needs[place] ?? [];
    const inputs = [...new Set(needs.flatMap((need) => graph.order[need]?.outputs ?? []))];
    const claims = inputs.flatMap((input) => writers.overlapping(input));
    const later = claims.filter((claim) => claim.jobs & (graph.downstream[place] ?? 0n));
    return { ...job, needs, inputs, rewritten: [...new Set(later.map(({ path }) => path))] };
  });
  const { goal = '', policy = '' } = file;
  return {
    charter: { goal, policy, decisions: itemsOf(file.decisions), deferred: itemsOf(file.deferred) },
    maxParallel: file.max_parallel ?? 3,
    workstreams: file.workstreams.map(({ id, title, objective }) => ({ id: String(id), title: title ?? objective })),
    jobs,
    cancelled: itemsOf(file.cancelled),
  };
}
