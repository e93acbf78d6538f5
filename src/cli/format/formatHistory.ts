import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import { stepError } from '../../steps/stepError.js';
import { color } from '../output.js';
import { shortTime } from './formatLists.js';
import { table } from './table.js';

export function formatHistory(entries: readonly HistoryEntry[]): string {
  const isOneDay = entries.every(({ at }) => at.slice(0, 10) === entries[0]?.at.slice(0, 10));
  return table(entries, [
    { title: '#', text: ({ seq }) => seq },
    {
      title: isOneDay ? `${entries[0]?.at.slice(0, 10)}` : 'TIME',
      text: ({ at }) => shortTime(at).slice(isOneDay ? 11 : 0),
    },
    { title: 'ENTRY', text: nameOf, paint: paintEntry },
    { title: 'BY', text: whoDid },
    {
      title: 'STATE AFTER',
      text: ({ state_after, outcome }) => `${state_after.join(', ')}${outcome ? ` (${outcome.status})` : ''}`.trim(),
    },
    { title: 'DETAIL', text: detailOf },
  ]);
}

function nameOf({ type, step_no, answered }: HistoryEntry): string {
  return type === 'effect' ? (answered?.kind ?? type) : `${type} ${step_no ?? ''}`.trim();
}

function paintEntry(text: string): string {
  return /^(refusal|error|cancel)/.test(text) ? color.yellow(text) : text;
}

function whoDid({ caller: { channel, client, user, headless } }: HistoryEntry): string {
  if (channel === 'effect' || channel === 'timer') return 'stepchart';
  return [channel, user ?? client, headless && '(headless)'].filter(Boolean).join(' ');
}

function detailOf({ event, refusal, outcome, answered }: HistoryEntry): string {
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
    case 'cancel':
      return String(event.reason);
    case 'fork':
      return `from ${event.from} at step ${event.at}`;
    case 'program':
    case 'migrate':
      return `pinned ${String(event.bundle).slice(0, 12)}`;
    default:
      return String(event.workspace ?? '');
  }
}
