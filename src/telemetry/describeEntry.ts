import type { HistoryEntry } from '../runs/journal/readJournal.js';
import { stepError } from '../steps/stepError.js';
import { formatCost, formatTokens } from './formatFigures.js';
import { totalOf } from './stats/addUsage.js';

export function nameOf({ type, step_no, answered }: HistoryEntry): string {
  return type === 'effect' ? (answered?.kind ?? type) : `${type} ${step_no ?? ''}`.trim();
}

/** What an entry says, in short. */
export function detailOf({ event, refusal, outcome, answered }: HistoryEntry): string {
  if (outcome?.status === 'failed') return `${outcome.type}: ${outcome.message}`;
  if (refusal !== undefined) return refusal;
  const json = (value: unknown): string => JSON.stringify(value) ?? '';
  switch (event.type) {
    case 'start':
      return `${event.program} ${json(event.params)}${(event.settings as { headlessApprovals?: boolean }).headlessApprovals ? ' (headlessApprovals)' : ''}`;
    case 'result':
      return json(event.result);
    case 'error':
      return String(event.error);
    case 'approval':
      return [event.approved ? 'approved' : 'rejected', event.choice, event.note].filter(Boolean).join(': ');
    case 'effect':
      if (event.error) return `${answered?.state}: ${stepError(event.error).message}`;
      return `${answered?.state}: ${answered?.kind === 'command' ? 'exited with code 0' : json(event.output)}`;
    case 'event':
      return `${event.event} ${json(event.data)}`;
    case 'handover':
      return `to ${event.agent}`;
    case 'attempt':
    case 'pause':
      return `${event.reason}: ${event.message}`;
    case 'cancel':
      return String(event.reason);
    case 'fork':
      return `from ${event.from} at step ${event.at}`;
    case 'program':
    case 'migrate':
      return `pinned ${String(event.bundle).slice(0, 12)}`;
    default:
      return [event.host, event.workspace].filter(Boolean).join(':');
  }
}

export function spendingOf({ usage }: HistoryEntry): string | undefined {
  return usage && `${formatTokens(totalOf(usage))} tokens, cost ${formatCost(totalOf(usage))}`;
}

/** What came in with an entry: params, a result, a command's output, an event's data, or an error. */
export function payloadOf({ event }: HistoryEntry): unknown {
  return ['params', 'result', 'output', 'error', 'data'].map((key) => event[key]).find((value) => value !== undefined);
}
