import type { UsageTotal } from './Stats.js';

/** Stands for a figure that there is nothing to work out from. */
const NONE = '-';

export function formatDuration(ms: number | null | undefined): string {
  if (ms == null) return NONE;
  if (ms < 999.5) return `${Math.round(ms)}ms`;
  if (ms < 9950) return `${(ms / 1000).toFixed(1)}s`;
  const seconds = Math.round(ms / 1000);
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (minutes === 0) return `${seconds}s`;
  if (hours === 0) return `${minutes}m ${seconds % 60}s`;
  return hours < 24 ? `${hours}h ${minutes % 60}m` : `${Math.floor(hours / 24)}d ${hours % 24}h`;
}

export function formatRate(rate: number | null): string {
  if (rate === null) return NONE;
  return rate > 0 && rate < 0.005 ? '<1%' : `${Math.round(rate * 100)}%`;
}

/** `+` marks a sum that lacks some attempts. */
export function formatTokens(usage: UsageTotal | undefined): string {
  if (!usage) return NONE;
  const { input_tokens, output_tokens, tokens_unknown } = usage;
  if (input_tokens === null && output_tokens === null) return 'unknown';
  return `${((input_tokens ?? 0) + (output_tokens ?? 0)).toLocaleString('en-US')}${tokens_unknown ? '+' : ''}`;
}

/** `~` marks a client's own estimate, and `+` a sum that lacks some attempts. */
export function formatCost(usage: UsageTotal | undefined): string {
  if (!usage) return NONE;
  const { cost_usd, cost_estimated, cost_unknown } = usage;
  if (cost_usd === null) return 'unknown';
  const digits = cost_usd > 0 && cost_usd < 0.1 ? 4 : 2;
  return `${cost_estimated ? '~' : ''}$${cost_usd.toFixed(digits)}${cost_unknown ? '+' : ''}`;
}

/** `3 done, 1 failed`: only those that occur. */
export function formatOutcomes(outcomes: Readonly<Record<string, number>>): string {
  return Object.entries(outcomes)
    .flatMap(([outcome, count]) => (count > 0 ? `${count} ${outcome}` : []))
    .join(', ');
}
