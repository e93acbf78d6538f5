import type { VNode } from 'preact';
import { formatCost, formatDuration, formatTokens } from '../../../telemetry/formatFigures.js';
import type { Effort } from '../../board/BoardPage.js';

export function EffortView({ effort }: { effort?: Effort }): VNode | null {
  if (!effort) return null;
  const { ms, usage } = effort;
  const tokens = `${formatTokens(usage)} tokens`;
  const spend = usage?.cost_usd != null ? formatCost(usage) : usage?.output_tokens != null && tokens;
  return (
    <span class="effort" title={usage && tokens}>
      {[formatDuration(ms), spend].filter(Boolean).join(' · ')}
    </span>
  );
}
