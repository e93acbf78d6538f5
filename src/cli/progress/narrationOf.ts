import { formatAmount } from '../../runner/measures.js';
import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import type { Unattended } from '../../runs/Unattended.js';
import { stepError } from '../../steps/stepError.js';
import { spendingOf } from '../../telemetry/describeEntry.js';

/** What happened, for someone who follows an unattended run. `Unattended` is the run's as it is now. */
export function narrationOf(entry: HistoryEntry, unattended: Unattended | undefined): string | undefined {
  const { event, answered, caller, usage, refusal } = entry;
  const step = `step ${event.step} ${answered?.state ?? event.state}`;
  const used = usage ? ` (${spendingOf(entry)})` : '';
  switch (entry.type) {
    case 'handover':
      return unattended && describeTerms(unattended);
    case 'result':
      return `${step}: done by ${caller.client ?? caller.user ?? caller.channel}${used}`;
    case 'refusal':
      return `${step}: refused${used}: ${refusal}`;
    case 'error':
      return `${step}: cannot be done${used}: ${event.error}`;
    case 'attempt':
      return `${step}: ${event.reason === 'rateLimit' ? 'rate limited' : 'no answer'}: ${event.message}`;
    case 'approval':
      return `${step}: ${event.approved ? 'approved' : 'rejected'} by ${event.by}`;
    case 'effect':
      return `${answered?.kind} ${answered?.state}: ${event.error ? stepError(event.error).message : 'done'}`;
    case 'timer':
      return `a timer fired${entry.withdrawn ? `, ending ${entry.withdrawn.map(({ state }) => state).join(', ')}` : ''}`;
    case 'event':
      return `event ${event.event}`;
    case 'pause':
      return `stopped: ${event.message}`;
    case 'close':
      return 'closed';
    default:
      return undefined;
  }
}

function describeTerms({ agent, limits, spent }: Unattended): string {
  const left = (['cost', 'tokens', 'steps'] as const).flatMap((measure) => {
    const limit = limits[measure];
    return limit === undefined ? [] : formatAmount(measure, limit - spent[measure]);
  });
  return `handed to ${agent}${left.length > 0 ? `, for up to ${left.join(' or ')}` : ''}`;
}
