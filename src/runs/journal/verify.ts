import type { JournalRow, RunRow, Store } from '../../../persistence/Store.js';
import { nestedBundles } from '../../engine/pendingWork.js';
import { sha256 } from '../../programs/Bundle.js';
import type { Json } from '../../values/json.js';
import { applyPatch } from '../../values/patch.js';
import type { Snapshot } from '../Run.js';
import type { Service } from '../Service.js';
import { hashEntry, summaryOf } from './entries.js';
import { journalRows } from './readJournal.js';

export type Verification = { readonly instance_id: string } & (
  | { readonly ok: true; readonly entries: number; readonly head: string; readonly head_found_at?: number }
  | { readonly ok: false; readonly entry: number; readonly message: string }
);

class Mismatch extends Error {
  constructor(
    readonly seq: number,
    problem: string,
  ) {
    super(`Journal entry ${seq}: ${problem}`);
  }
}

/** Checks a run's hash chain, and that its snapshots, bundles and row are what the journal says they are. */
export async function verify({ ledger, store }: Service, id: string, keptHead?: string): Promise<Verification> {
  const range = await store.readJournalRange(id);
  const row = await ledger.readRow(id);
  try {
    if (range && range.first < 1) throw new Mismatch(range.first, 'it lies before the start of the run.');
    const hashes = await verifyJournal(store, row);
    // The range was read first, so an entry that another process has added since is not taken for a forged one.
    if (range && range.last > row.seq) throw new Mismatch(range.last, `it lies past the run's head, entry ${row.seq}.`);
    const foundAt = keptHead === undefined ? undefined : hashes.indexOf(keptHead.toLowerCase()) + 1;
    if (foundAt === 0) {
      throw new Mismatch(
        row.seq,
        `neither its hash, ${row.headHash}, nor any before it is ${keptHead}. The journal was rewritten or cut short.`,
      );
    }
    return { ok: true, instance_id: id, entries: row.seq, head: row.headHash, head_found_at: foundAt };
  } catch (error) {
    if (error instanceof Mismatch) return { ok: false, instance_id: id, entry: error.seq, message: error.message };
    throw error;
  }
}

async function verifyJournal(store: Store, row: RunRow): Promise<string[]> {
  const snapshotSeqs = new Set(await store.listSnapshotSeqs(row.id));
  const checkedBundles = new Set<string>();
  const hashes: string[] = [];
  let snapshot: Snapshot | undefined;
  let last: JournalRow | undefined;
  for await (const entry of journalRows(store, row.id, row.seq)) {
    const seq = hashes.length + 1;
    if (entry.seq !== seq) throw new Mismatch(seq, 'it is missing.');
    if (hashEntry(hashes.at(-1) ?? '', entry) !== entry.hash) {
      throw new Mismatch(seq, 'its hash does not match. It was changed or moved after it was written.');
    }
    hashes.push(entry.hash);
    last = entry;
    snapshot = applyEntry(snapshot, entry);
    const stored = snapshotSeqs.has(seq) ? await store.readSnapshot(row.id, seq) : undefined;
    if (stored?.seq === seq && stored.json !== JSON.stringify(snapshot)) {
      throw new Mismatch(seq, 'the snapshot stored beside it is not what the journal gives.');
    }
    // An entry's event names the program of a `program` step even if that ended within the entry.
    const pinned = entry.type === 'program' ? [JSON.parse(entry.event).bundle] : [];
    for (const hash of [snapshot.program.bundle, ...pinned, ...nestedBundles(snapshot.state)]) {
      if (!checkedBundles.has(hash)) await verifyBundle(store, hash, seq);
      checkedBundles.add(hash);
    }
  }
  if (!snapshot || !last || last.seq < row.seq) throw new Mismatch(hashes.length + 1, 'it is missing.');
  verifyRow(row, { ...summaryOf(snapshot), headHash: last.hash, updatedAt: last.at });
  return hashes;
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

async function verifyBundle(store: Store, hash: string, seq: number): Promise<void> {
  const bundle = await store.readBundle(hash);
  if (bundle && sha256(bundle.code) === hash) return;
  throw new Mismatch(seq, `the bundle that it pins, ${hash}, ${bundle ? 'was changed' : 'is missing'}.`);
}

function verifyRow(row: RunRow, expected: Partial<RunRow>): void {
  for (const [column, value] of Object.entries(expected)) {
    const stored = row[column as keyof RunRow];
    if (stored === value) continue;
    const [is, should] = [JSON.stringify(stored), JSON.stringify(value)];
    throw new Mismatch(row.seq, `the run's row has ${column} ${is}, where the journal gives ${should}.`);
  }
}
