import { revealing } from '../../telemetry/masking/Masker.js';
import type { StatsFilter } from '../../telemetry/Stats.js';
import { stats } from '../../telemetry/stats/stats.js';
import { plain } from '../../values/plain.js';
import { StepchartError } from '../../values/StepchartError.js';
import { formatStats } from '../format/formatStats.js';
import type { Invocation } from '../Invocation.js';

export async function printStats(
  call: Invocation,
  { reveal, ...filter }: StatsFilter & { readonly reveal?: boolean },
): Promise<void> {
  const { since = -Infinity, until = Infinity, allProjects, ...others } = filter;
  if (since >= until) throw new StepchartError('InvalidArgument', '--since must be before --until. Swap them.');
  const figures = await stats(call.service, filter, reveal ? revealing : undefined);
  call.print(figures, ({ total, callers }) => {
    if (total.count > 0) return formatStats(figures);
    if (callers.length > 0) return plain(`No run has that caller. The callers are: ${callers.join(', ')}.`);
    const isFiltered = Object.keys(others).length > 0 || until - since < Infinity;
    const advice = isFiltered
      ? 'No run passes these filters.'
      : 'There are no runs yet. Begin one with stepchart start.';
    return allProjects ? advice : `${advice} Add --all-projects to look beyond this project.`;
  });
}
