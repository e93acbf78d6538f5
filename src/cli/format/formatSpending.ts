import { formatAmount } from '../../runner/measures.js';
import type { UnattendedView } from '../../runs/view/unattendedView.js';
import { formatCost, formatTokens } from '../../telemetry/formatFigures.js';

/** What a whole run has used, in the figures of `stats`, with the meaning of their marks. */
export function formatSpending(view: UnattendedView): string {
  const { steps, tokens, cost_usd, cost_estimated, attempts_without_tokens = 0, attempts_without_cost = 0 } = view;
  if (tokens === undefined && attempts_without_tokens === 0) return 'nothing used yet';
  const total = {
    attempts: steps,
    input_tokens: tokens ?? null,
    output_tokens: null,
    cost_usd: cost_usd ?? null,
    cost_estimated: cost_estimated === true,
    tokens_unknown: attempts_without_tokens,
    cost_unknown: attempts_without_cost,
  };
  const figures = `${formatAmount('steps', steps)}, ${formatTokens(total)} tokens, cost ${formatCost(total)}`;
  const marks = ['~ is estimated', '+ lacks some attempts'].filter((mark) => figures.includes(mark.charAt(0)));
  return marks.length > 0 ? `${figures} (${marks.join(', ')})` : figures;
}
