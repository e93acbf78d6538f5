import { entriesOf, type HistoryEntry } from '../../runs/journal/readJournal.js';
import type { Service } from '../../runs/Service.js';
import type { Masker } from '../masking/Masker.js';
import { maskEntry } from '../masking/maskEntry.js';
import { StepFold, type StepRecord } from '../StepFold.js';

/** A run's journal up to an entry, and how to mask it. */
export interface Excerpt {
  readonly service: Service;
  readonly id: string;
  readonly seq: number;
  readonly masker: Masker;
}

export async function* maskedEntries({ service, id, seq, masker }: Excerpt): AsyncGenerator<HistoryEntry> {
  for await (const entry of entriesOf(service.store, id, 0, seq)) yield maskEntry(entry, masker);
}

/** Each masked entry, with the step that it is about. That is read first, since a mask can hide how a step ended. */
export async function* entriesWithSteps({
  service,
  id,
  seq,
  masker,
}: Excerpt): AsyncGenerator<[HistoryEntry, StepRecord | undefined]> {
  const fold = new StepFold();
  for await (const entry of entriesOf(service.store, id, 0, seq))
    yield [maskEntry(entry, masker), fold.add(entry).subject];
}
