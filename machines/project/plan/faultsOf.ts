import type { Host } from 'stepchart';
import { nearestNames } from 'stepchart/kit';
import { clip } from '../../shared/text.js';
import { locate, pathFault } from '../files/paths.js';
import { Graph } from './Graph.js';
import { isBlank, isPlaceholder } from './isPlaceholder.js';
import { filesOf, jobsIn } from './Plan.js';
import { itemsOf, type PlanFile } from './planSchema.js';
import { Writers } from './Writers.js';

const MOST_JOBS = 2000;
const LONGEST_ID = 100;
const LONGEST_PATH = 1024;

type Jobs = ReturnType<typeof jobsIn>;

const quote = (text: string): string => JSON.stringify(clip(text, 200));

/** All that keeps a plan from running, each with the jobs at fault and the way out. */
export function* faultsOf(file: PlanFile, { workspace, settings }: Host): Generator<string> {
  const jobs = jobsIn(file);
  if (jobs.length > MOST_JOBS) return yield `The plan has ${jobs.length} jobs; the limit is ${MOST_JOBS}. Split it.`;
  const long = jobs.find((job) => filesOf(job).some(({ length }) => length > LONGEST_PATH));
  if (long) return yield `Job ${quote(long.id)} names a path of over ${LONGEST_PATH} characters. Shorten it.`;
  const ids = new Set(jobs.map(({ id }) => id));
  const workstreamIds = file.workstreams.map(({ id }) => String(id));
  yield* idFaults('workstream', workstreamIds);
  yield* idFaults(
    'job',
    jobs.map(({ id }) => id),
  );
  yield* placeholders('The plan', [file.goal ?? [], itemsOf(file.decisions), itemsOf(file.deferred)].flat());
  for (const { id, objective } of file.workstreams) {
    if (objective) yield* placeholders(`Workstream ${quote(`${id}`)}`, [objective]);
  }
  for (const id of itemsOf(file.cancelled)) if (!ids.has(id)) yield `${quote(id)} is cancelled, but is no job's id.`;

  for (const job of jobs) {
    const name = `Job ${quote(job.id)}`;
    yield* placeholders(name, [job.objective, ...job.acceptance]);
    if (job.details.trim()) yield* placeholders(name, [job.details], isBlank);
    yield* placeholders(name, filesOf(job), isBlankPath);
    for (const id of job.dependsOn.filter((id) => !ids.has(id))) {
      const nearest = nearestNames(id, [...ids]).filter((other) => other !== job.id);
      const advice = nearest[0] ? `Did you mean ${quote(nearest[0])}?` : 'Add that job, or drop the dependency.';
      yield `${name} depends on ${quote(id)}, which is no job's id. ${advice}`;
    }
    for (const check of job.checks.filter((check) => !Object.hasOwn(settings.checks, check))) {
      const known = Object.keys(settings.checks).join(', ') || 'none';
      yield `${name} names the check ${quote(check)}, which is not in the run's settings (they have: ${known}). Drop it, or add it to "checks" in .claude/sequencer/config.json.`;
    }
    for (const path of filesOf(job)) {
      const fault = pathFault(workspace, path);
      if (fault) yield `${name} writes ${quote(path)}, which ${fault}. Name a file or folder within the project.`;
    }
  }
  const graph = new Graph(jobs);
  for (const cycle of graph.cycles) {
    yield `These jobs depend on each other in a cycle: ${cycle.map(quote).join(' → ')}. Drop one of the dependencies.`;
  }
  yield* clashes(graph, workspace);
}

function* idFaults(kind: string, ids: readonly string[]): Generator<string> {
  const seen = new Set<string>();
  for (const id of ids) {
    if (seen.has(id)) yield `Two ${kind}s have the id ${quote(id)}. Rename one.`;
    if (!id || id.length > LONGEST_ID || /\p{Cc}/u.test(id)) {
      yield `The ${kind} id ${quote(id)} must be one line of 1 to ${LONGEST_ID} characters.`;
    }
    seen.add(id);
  }
}

/** Real files have names such as `TODO` and `[id]`. */
function isBlankPath(path: string): boolean {
  return /^(tb[acd]|n\/a|\.{3}|\?+|<.*>)$/i.test(path);
}

function placeholders(owner: string, texts: readonly string[], test = isPlaceholder): string[] {
  const found = [...new Set(texts)].filter(test);
  return found.map((text) => `${owner} has the placeholder text ${quote(text)}. Write what is meant.`);
}

function* clashes({ order, upstream, downstream }: Graph<Jobs[number]>, workspace: string): Generator<string> {
  const paths = order.map((job) => filesOf(job).flatMap((path) => locate(workspace, path) || []));
  const writers = new Writers(paths);
  for (const [place, job] of order.entries()) {
    const ordered = (upstream[place] ?? 0n) | (downstream[place] ?? 0n);
    for (const path of paths[place] ?? []) {
      const others = writers.overlapping(path).reduce((all, { jobs }) => all | jobs, 0n) & ~ordered;
      // A clash is told once, at the later job, with the nearest earlier one: the highest bit below its own.
      const earlier = BigInt.asUintN(place, others);
      const other = earlier ? order[earlier.toString(2).length - 1] : undefined;
      if (!other) continue;
      yield `Jobs ${quote(other.id)} and ${quote(job.id)} could both write ${quote(path)} at once. Make one depend on the other, or give each its own files.`;
    }
  }
}
