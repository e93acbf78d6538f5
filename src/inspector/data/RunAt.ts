import type { Run, Snapshot } from '../../runs/Run.js';
import { resolveId } from '../../runs/resolveId.js';
import type { Service } from '../../runs/Service.js';

/** A run, and one entry of its journal with the snapshot after it. */
export interface RunAt {
  readonly run: Run;
  readonly seq: number;
  readonly snapshot: Snapshot;
}

/** Without `at`, or with one past the end, that is the last entry. */
export async function readRunAt(service: Service, prefix: string, at?: number): Promise<RunAt> {
  const run = await service.ledger.load(await resolveId(service, prefix));
  const seq = seqWithin(run, at);
  return { run, seq, snapshot: seq === run.row.seq ? run.snapshot : await service.ledger.snapshotAt(run.id, seq) };
}

/** The entry of a run that is nearest to `at`. */
export function seqWithin({ row }: Run, at = row.seq): number {
  return Math.max(1, Math.min(at, row.seq));
}

/** The snapshot after an entry. Built on the one `before` it, it shares all that did not change with that. */
export function snapshotAfter({ ledger }: Service, run: Run, seq: number, before?: Snapshot): Promise<Snapshot> {
  return ledger.snapshotAt(run.id, seq, before && { ...run, row: { ...run.row, seq: seq - 1 }, snapshot: before });
}
