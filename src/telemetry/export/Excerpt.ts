import { entriesOf, type HistoryEntry } from '../../runs/journal/readJournal.js';
import type { Service } from '../../runs/Service.js';
import type { Masker } from '../Masker.js';
import { maskEntry } from '../maskEntry.js';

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
