import { resolveId } from '../../runs/list.js';
import type { Run, Snapshot } from '../../runs/Run.js';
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
  const seq = Math.max(1, Math.min(at ?? run.row.seq, run.row.seq));
  return { run, seq, snapshot: seq === run.row.seq ? run.snapshot : await service.ledger.snapshotAt(run.id, seq) };
}
