import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import { doneEventOf, errorEventOf } from '../../steps/eventNames.js';
import { failureIn } from '../../telemetry/describeEntry.js';
import type { Masker } from '../../telemetry/masking/Masker.js';
import type { StatelyEvent } from './messages.js';
import { sendable } from './sendable.js';

/** The event that XState would have got for a masked entry. `actorId` is that of the step that it answered. */
export function eventOf(entry: HistoryEntry, actorId: string | undefined, masker: Masker): StatelyEvent {
  const { type, params, event, data, result, output, note, by, choice } = entry.event;
  const failure = failureIn(entry);
  const sent = (value: unknown): unknown => sendable(value, masker);
  if (type === 'start') return { type: 'xstate.init', input: sent(params) };
  if (type === 'event') return { type: String(event), data: sent(data) };
  if (type === 'timer') return { type: entry.transitions?.[0]?.event ?? 'stepchart.timer' };
  const isAnswer = ['result', 'error', 'approval', 'effect'].includes(entry.type);
  if (!isAnswer || actorId === undefined) return { type: `stepchart.${entry.type}`, message: sent(failure) };
  if (failure !== undefined) return { type: errorEventOf({ id: actorId }), actorId, error: { message: sent(failure) } };
  return {
    type: doneEventOf({ id: actorId }),
    actorId,
    output: sent(type === 'approval' ? { note, by, choice } : (result ?? output)),
  };
}
