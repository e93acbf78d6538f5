import type { Figures, UsageTotal } from '../Stats.js';
import { addUsage } from './addUsage.js';

/** Runs or steps, counted so that tallies can be added up. */
export class Tally<Outcome extends string> {
  readonly durations: number[] = [];
  results = 0;
  refusals = 0;
  usage: UsageTotal | undefined;

  constructor(readonly outcomes: Record<Outcome, number>) {}

  add(other: Tally<Outcome>): void {
    for (const outcome in other.outcomes) this.outcomes[outcome] += other.outcomes[outcome];
    for (const duration of other.durations) this.durations.push(duration);
    this.results += other.results;
    this.refusals += other.refusals;
    this.usage = addUsage(this.usage, other.usage);
  }

  figures(): Figures & { outcomes: Record<Outcome, number> } {
    const { outcomes, results, refusals, usage } = this;
    const sorted = Float64Array.from(this.durations).sort();
    const [below, above] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
    return {
      count: Object.values<number>(outcomes).reduce((sum, count) => sum + count, 0),
      outcomes,
      results,
      refusals,
      refusal_rate: results > 0 ? refusals / results : null,
      median_ms: below === undefined || above === undefined ? null : (below + above) / 2,
      p95_ms: sorted[Math.ceil((sorted.length * 95) / 100) - 1] ?? null,
      ...(usage && { usage }),
    };
  }
}
