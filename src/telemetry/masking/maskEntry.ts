import type { Outcome } from '../../engine/RunState.js';
import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import { fieldsOf } from '../../values/json.js';
import type { Masker } from './Masker.js';

/** The fields of an event that Stepchart fills in itself. All others are masked, those of future events included. */
const OWN_FIELDS = new Set([
  'type',
  'step',
  'state',
  'id',
  'program',
  'bundle',
  'event',
  'from',
  'at',
  'seq',
  'hash',
  'map',
]);

interface Written {
  readonly event: object;
  readonly refusal?: string;
  readonly opened: readonly object[];
  readonly outcome: object;
}

/** A copy of an entry with what people, agents and commands wrote masked. Its hashes, ids and states stay. */
export function maskEntry(entry: HistoryEntry, masker: Masker): HistoryEntry {
  const written = masker.value(writtenIn(entry));
  const { opened, outcome, refusal } = entry;
  return {
    ...entry,
    event: { ...entry.event, ...written.event },
    ...(refusal !== undefined && { refusal: written.refusal }),
    ...(opened && { opened: opened.map((step, index) => ({ ...step, ...written.opened[index] })) }),
    ...(outcome && { outcome: { ...outcome, ...written.outcome } }),
  };
}

export function maskOutcome(outcome: Outcome, masker: Masker): Outcome {
  return { ...outcome, ...masker.value(picked(outcome, isSaidInOutcome)) };
}

/** Has a masker note the secrets of an entry. */
export function learnEntry(entry: HistoryEntry, masker: Masker): void {
  masker.learn(writtenIn(entry));
}

function writtenIn({ event, refusal, opened = [], outcome }: HistoryEntry): Written {
  return {
    event: picked(event, (key) => !OWN_FIELDS.has(key)),
    refusal,
    opened: opened.map((step) => picked(step, (key) => key === 'text' || key === 'input')),
    outcome: picked(outcome, isSaidInOutcome),
  };
}

function isSaidInOutcome(key: string): boolean {
  return key === 'summary' || key === 'reason' || key === 'message';
}

function picked(value: unknown, isWanted: (key: string) => boolean): object {
  return Object.fromEntries(Object.entries(fieldsOf(value)).filter(([key]) => isWanted(key)));
}
