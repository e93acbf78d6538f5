import { formatAmount } from '../../runner/formatAmount.js';
import type { Usage } from '../../runs/journal/entries.js';
import type { UnattendedView } from '../../runs/unattendedView.js';

/** Of one attempt. */
export function formatUsage({ input_tokens, output_tokens, cost_usd, cost_estimated }: Usage): string {
  const tokens = (input_tokens ?? output_tokens) === undefined ? undefined : (input_tokens ?? 0) + (output_tokens ?? 0);
  return formatFigures({ tokens, cost_usd, cost_estimated: cost_estimated || undefined });
}

/** Of a whole run. */
export function formatSpending(view: UnattendedView): string {
  if (view.tokens === undefined && !view.attempts_without_tokens) return 'nothing used yet';
  return `${formatAmount('steps', view.steps)}, ${formatFigures(view)}`;
}

function formatFigures(figures: Omit<UnattendedView, 'agent' | 'steps'>): string {
  const { tokens, cost_usd, cost_estimated, attempts_without_tokens, attempts_without_cost } = figures;
  const atLeast = (leftOut: number | undefined): string => (leftOut ? 'at least ' : '');
  return [
    tokens === undefined ? 'tokens unknown' : atLeast(attempts_without_tokens) + formatAmount('tokens', tokens),
    cost_usd === undefined
      ? 'cost unknown'
      : `${atLeast(attempts_without_cost)}${formatAmount('cost', cost_usd)}${cost_estimated ? ' estimated' : ''}`,
  ].join(', ');
}
