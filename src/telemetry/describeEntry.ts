import type { Outcome } from '../engine/RunState.js';
import type { HistoryEntry } from '../runs/journal/readJournal.js';
import { stepError } from '../steps/stepError.js';
import { fieldsOf, isRecord, type Json } from '../values/json.js';
import { formatCost, formatTokens } from './formatFigures.js';
import { totalOf } from './stats/addUsage.js';

export function nameOf({ type, step_no, answered }: HistoryEntry): string {
  return type === 'effect' ? (answered?.kind ?? type) : `${type} ${step_no ?? ''}`.trim();
}

/** What an entry says, in short. */
export function detailOf({ event, refusal, outcome, answered }: HistoryEntry): string {
  if (outcome?.status === 'failed') return describeFailure(outcome);
  if (refusal !== undefined) return refusal;
  const json = (value: unknown): string => JSON.stringify(value) ?? '';
  switch (event.type) {
    case 'start':
      return `${event.program} ${json(event.params)}${fieldsOf(event.settings).headlessApprovals ? ' (headlessApprovals)' : ''}`;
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

/** What went wrong in an entry, if anything did. */
export function failureIn({ event: { error, approved, note }, outcome, refusal }: HistoryEntry): string | undefined {
  if (outcome?.status === 'failed') return outcome.message;
  if (isNotConfigured(error)) return undefined;
  if (error !== undefined) return String(isRecord(error) ? error.message : error);
  return approved === false ? `Rejected${note ? `: ${note}` : '.'}` : refusal;
}

/** Whether an error says only that an optional check is not set. */
export function isNotConfigured(error: unknown): boolean {
  return isRecord(error) && error.reason === 'notConfigured';
}

/** How a run ended: its summary, its reason, or its failure. */
export function detailOfOutcome(outcome: Outcome): Json {
  if (outcome.status === 'completed') return outcome.summary;
  return outcome.status === 'aborted' ? outcome.reason : describeFailure(outcome);
}

export function describeFailure({ type, message }: Extract<Outcome, { status: 'failed' }>): string {
  return `${type}: ${message}`;
}
