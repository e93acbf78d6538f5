import { setImmediate } from 'node:timers/promises';
import type { EntryRow, JournalRow, Store } from '../../../persistence/Store.js';
import type { Caller } from '../Run.js';
import type { Service } from '../Service.js';
import type { Detail, JournalEvent } from './entries.js';

/** Few enough that a page of large results fits in memory. */
const PAGE = 100;

export async function* journalRows(store: Store, id: string, lastSeq: number): AsyncGenerator<JournalRow> {
  for await (const [from, to] of pages(0, lastSeq)) yield* await store.readJournal(id, from, to);
}

/** The store's promises resolve at once, so without pauses a long journal would keep a server's other calls waiting. */
async function* pages(after: number, upTo: number): AsyncGenerator<[from: number, to: number]> {
  for (let from = after; from < upTo; from += PAGE) {
    if (from > after) await setImmediate();
    yield [from, Math.min(from + PAGE, upTo)];
  }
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
  for await (const [from, to] of pages(after, upTo))
    for (const row of await store.readEntries(id, from, to)) yield parseEntry(row);
}

export async function entryAt(store: Store, id: string, seq: number): Promise<HistoryEntry | undefined> {
  const [row] = await store.readEntries(id, seq - 1, seq);
  return row && parseEntry(row);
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
