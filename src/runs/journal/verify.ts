import type { Store } from '../../../persistence/Store.js';
import { checkedEntries, Mismatch } from './checkedEntries.js';
import type { Ledger } from './Ledger.js';

export type Verification = { readonly instance_id: string } & (
  | { readonly ok: true; readonly entries: number; readonly head: string; readonly head_found_at?: number }
  | { readonly ok: false; readonly entry: number; readonly message: string }
);

/** Checks a run's hash chain, and that its snapshots, bundles and row are what the journal says they are. */
export async function verify(
  { ledger, store }: { readonly ledger: Ledger; readonly store: Store },
  id: string,
  keptHead?: string,
): Promise<Verification> {
  const range = await store.readJournalRange(id);
  const row = await ledger.readRow(id);
  try {
    if (range && range.first < 1) throw new Mismatch(range.first, 'it lies before the start of the run.');
    const hashes: string[] = [];
    for await (const { entry } of checkedEntries(store, row)) hashes.push(entry.hash);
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
