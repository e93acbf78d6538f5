import type { BundleRow, JournalRow, RunRow, Store } from '../../../persistence/Store.js';
import { nestedBundles } from '../../engine/pendingWork.js';
import type { Json } from '../../values/json.js';
import { applyPatch } from '../../values/patch.js';
import { sha256 } from '../../values/sha256.js';
import type { Snapshot } from '../Run.js';
import { hashEntry, summaryOf } from './entries.js';
import { journalRows } from './readJournal.js';

export class Mismatch extends Error {
  constructor(
    readonly seq: number,
    problem: string,
  ) {
    super(`Journal entry ${seq}: ${problem}`);
  }
}

export interface CheckedEntry {
  readonly entry: JournalRow;
  /** The run after the entry. */
  readonly snapshot: Snapshot;
  /** The snapshot that is stored beside it, if any. */
  readonly stored?: string;
  /** Those that no entry before it pins. */
  readonly bundles: readonly BundleRow[];
}

/** A run's entries up to `row`, each with what is stored beside it. Throws a Mismatch at the first that is not sound. */
export async function* checkedEntries(store: Store, row: RunRow): AsyncGenerator<CheckedEntry> {
  const snapshotSeqs = new Set(await store.listSnapshotSeqs(row.id));
  const checkedBundles = new Set<string>();
  let snapshot: Snapshot | undefined;
  let last: JournalRow | undefined;
  for await (const entry of journalRows(store, row.id, row.seq)) {
    const seq = (last?.seq ?? 0) + 1;
    if (entry.seq !== seq) throw new Mismatch(seq, 'it is missing.');
    if (hashEntry(last?.hash ?? '', entry) !== entry.hash) {
      throw new Mismatch(seq, 'its hash does not match. It was changed or moved after it was written.');
    }
    last = entry;
    snapshot = applyEntry(snapshot, entry);
    const latest = snapshotSeqs.has(seq) ? await store.readSnapshot(row.id, seq) : undefined;
    const stored = latest?.seq === seq ? latest.json : undefined;
    if (stored !== undefined && stored !== JSON.stringify(snapshot)) {
      throw new Mismatch(seq, 'the snapshot stored beside it is not what the journal gives.');
    }
    // An entry's event names the program of a `program` step even if that ended within the entry.
    const pinned = entry.type === 'program' ? [JSON.parse(entry.event).bundle] : [];
    const bundles: BundleRow[] = [];
    for (const hash of [snapshot.program.bundle, ...pinned, ...nestedBundles(snapshot.state)]) {
      if (!checkedBundles.has(hash)) bundles.push(await checkedBundle(store, hash, seq));
      checkedBundles.add(hash);
    }
    yield { entry, snapshot, stored, bundles };
  }
  if (!snapshot || !last || last.seq < row.seq) throw new Mismatch((last?.seq ?? 0) + 1, 'it is missing.');
  checkRow(row, { ...summaryOf(snapshot), headHash: last.hash, updatedAt: last.at });
}

function applyEntry(snapshot: Snapshot | undefined, { seq, patch }: JournalRow): Snapshot {
  try {
    const next = applyPatch(snapshot as Json | undefined, JSON.parse(patch)) as unknown as Snapshot;
    if (next.program && next.state) return next;
  } catch {
    // Reported below.
  }
  throw new Mismatch(seq, 'its patch does not apply.');
}

async function checkedBundle(store: Store, hash: string, seq: number): Promise<BundleRow> {
  const bundle = await store.readBundle(hash);
  if (bundle && sha256(bundle.code) === hash) return bundle;
  throw new Mismatch(seq, `the bundle that it pins, ${hash}, ${bundle ? 'was changed' : 'is missing'}.`);
}

function checkRow(row: RunRow, expected: Partial<RunRow>): void {
  for (const [column, value] of Object.entries(expected)) {
    const stored = row[column as keyof RunRow];
    if (stored === value) continue;
    const [is, should] = [JSON.stringify(stored), JSON.stringify(value)];
    throw new Mismatch(row.seq, `the run's row has ${column} ${is}, where the journal gives ${should}.`);
  }
}
