import type { Usage } from '../../runs/journal/entries.js';
import type { UsageTotal } from '../Stats.js';

export function totalOf({ input_tokens, output_tokens, cost_usd, cost_estimated }: Usage): UsageTotal {
  return {
    attempts: 1,
    input_tokens: input_tokens ?? null,
    output_tokens: output_tokens ?? null,
    cost_usd: cost_usd ?? null,
    cost_estimated: Boolean(cost_estimated),
    tokens_unknown: Number(input_tokens === undefined || output_tokens === undefined),
    cost_unknown: Number(cost_usd === undefined),
  };
}

export function addUsage(one: UsageTotal | undefined, other: UsageTotal | undefined): UsageTotal | undefined {
  if (!one || !other) return one ?? other;
  // Rounding keeps 0.1 + 0.2 from showing its binary tail.
  const sum = (a: number | null, b: number | null): number | null =>
    a === null || b === null ? (a ?? b) : Number((a + b).toFixed(9));
  return {
    attempts: one.attempts + other.attempts,
    input_tokens: sum(one.input_tokens, other.input_tokens),
    output_tokens: sum(one.output_tokens, other.output_tokens),
    cost_usd: sum(one.cost_usd, other.cost_usd),
    cost_estimated: one.cost_estimated || other.cost_estimated,
    tokens_unknown: one.tokens_unknown + other.tokens_unknown,
    cost_unknown: one.cost_unknown + other.cost_unknown,
  };
}
