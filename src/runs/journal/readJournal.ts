import type { EntryRow, JournalRow, Store } from '../../../persistence/Store.js';
import type { Caller } from '../Run.js';
import type { Service } from '../Service.js';
import type { Detail, JournalEvent } from './entries.js';

/** Few enough that a page of large results fits in memory. */
const PAGE = 100;

export async function* journalRows(store: Store, id: string, lastSeq: number): AsyncGenerator<JournalRow> {
  for (let after = 0; after < lastSeq; after += PAGE)
    yield* await store.readJournal(id, after, Math.min(after + PAGE, lastSeq));
}

export interface HistoryEntry extends Detail {
  readonly seq: number;
  readonly at: string;
  readonly type: string;
  readonly step_no: number | null;
  readonly caller: Caller;
  readonly event: JournalEvent;
  readonly state_before: readonly string[];
  readonly state_after: readonly string[];
  readonly hash: string;
}

/** The entries with `after < seq <= upTo`, without their patches. */
export async function* entriesOf(store: Store, id: string, after: number, upTo: number): AsyncGenerator<HistoryEntry> {
  for (let from = after; from < upTo; from += PAGE)
    for (const row of await store.readEntries(id, from, Math.min(from + PAGE, upTo))) yield parseEntry(row);
}

/** A run's whole journal. Reading it changes nothing, so it fires no timer. */
export async function history({ ledger, store }: Service, id: string): Promise<HistoryEntry[]> {
  const entries: HistoryEntry[] = [];
  for await (const entry of entriesOf(store, id, 0, (await ledger.readRow(id)).seq)) entries.push(entry);
  return entries;
}

function parseEntry(row: EntryRow): HistoryEntry {
  return {
    seq: row.seq,
    at: row.at,
    type: row.type,
    step_no: row.stepNo,
    caller: JSON.parse(row.caller),
    event: JSON.parse(row.event),
    state_before: JSON.parse(row.stateBefore),
    state_after: JSON.parse(row.stateAfter),
    ...JSON.parse(row.detail),
    hash: row.hash,
  };
}
