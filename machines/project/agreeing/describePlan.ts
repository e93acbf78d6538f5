import { bullets, clip, count, paragraphs } from '../../shared/text.js';
import { filesOf, type Job, type Plan } from '../plan/Plan.js';

/** A plan as the person who approves it sees it. */
export function describePlan({ charter, jobs, workstreams, maxParallel, cancelled }: Plan): string {
  const { path, hours } = criticalPathOf(jobs);
  return paragraphs(
    charter.goal && `Goal: ${charter.goal}`,
    `${count(jobs.length, 'job')} in ${count(workstreams.length, 'workstream')}, up to ${maxParallel} at once.\n` +
      `Critical path (${Number(hours.toFixed(2))} h by the estimates): ${path.join(' → ')}`,
    bullets('Locked decisions:', charter.decisions),
    bullets('Deferred:', charter.deferred),
    bullets('Cancelled, with the jobs that need them:', cancelled),
    charter.policy && `Every job is told:\n${charter.policy}`,
    ...wavesOf(jobs).map((wave, index) => bullets(`Wave ${index + 1}:`, wave.map(describeJob))),
  );
}

function describeJob(job: Job): string {
  const criteria = job.acceptance.filter((criterion) => criterion !== job.objective);
  const facts = { after: job.dependsOn, writes: filesOf(job), checks: job.checks };
  return [
    `${job.id} (${job.workstream}; ${job.stakes} stakes, target ${job.target}): ${clip(job.objective, 600)}`,
    ...Object.entries(facts).flatMap(([name, items]) => (items.length > 0 ? `${name}: ${items.join(', ')}` : [])),
    ...criteria.map((criterion) => `accepted if: ${criterion}`),
  ].join('\n');
}

/** A job's wave is the one after the last of its dependencies'. No job waits for the rest of a wave. */
function wavesOf(jobs: readonly Job[]): Job[][] {
  const depths: number[] = [];
  const waves: Job[][] = [];
  for (const job of jobs) {
    const depth = Math.max(-1, ...job.needs.map((need) => depths[need] ?? 0)) + 1;
    depths.push(depth);
    waves[depth] ??= [];
    waves[depth].push(job);
  }
  return waves;
}

interface Chain {
  readonly hours: number;
  readonly id?: string;
  readonly before?: Chain;
}

function criticalPathOf(jobs: readonly Job[]): { path: string[]; hours: number } {
  const longest = (some: readonly Chain[]): Chain =>
    some.reduce((best, chain) => (chain.hours > best.hours || !best.id ? chain : best), { hours: 0 });
  const chains: Chain[] = [];
  for (const { id, hours, needs } of jobs) {
    const before = longest(needs.flatMap((need) => chains[need] ?? []));
    chains.push({ id, hours: before.hours + hours, before });
  }
  const path: string[] = [];
  const critical = longest(chains);
  for (let link: Chain | undefined = critical; link?.id; link = link.before) path.unshift(link.id);
  return { path, hours: critical.hours };
}
