import type { Commit } from '../../../persistence/Store.js';
import { allNodes } from '../../engine/pendingWork.js';
import { limits, mebibytes } from '../../values/limits.js';
import { StepchartError } from '../../values/StepchartError.js';
import { leaseIdsOf } from '../effects/leasedWork.js';
import { openOfKind, type Run, type Snapshot } from '../Run.js';
import { type Change, entryFor, summaryOf } from './entries.js';

/** Below this, replaying patches is quicker than the write that a snapshot would cost. */
const LEAST_PATCH_BYTES = 8 * 1024;

/** Everything that the store must write for a change. Throws TooLarge if the context has outgrown its limit. */
export function commitFor(id: string, before: Run | undefined, change: Change, now: number): Commit {
  try {
    const entry = entryFor(id, before, change, now);
    const snapshotBytes = before?.row.snapshotBytes ?? 0;
    const patchBytes = (before?.row.patchBytes ?? 0) + Buffer.byteLength(entry.patch);
    // A snapshot is never larger than the last one plus the patches since, so most steps need no measuring.
    if (snapshotBytes + patchBytes > limits.contextBytes) checkContextSize(change.snapshot);

    // Writing a snapshot only once the patches outweigh the last keeps disk use in proportion to what was added.
    const isDue = before !== undefined && patchBytes > Math.max(snapshotBytes, LEAST_PATCH_BYTES);
    const snapshot = isDue ? JSON.stringify(change.snapshot) : undefined;

    const [was, is] = [before ? leaseIdsOf(before.snapshot) : [], leaseIdsOf(change.snapshot)];
    const awaitsPerson = !change.snapshot.closed && openOfKind(change.snapshot.state, 'approval').length > 0;
    const summary = summaryOf(change.snapshot);
    return {
      // Field by field: V8 takes longer over a few spreads than over the entry's hash.
      run: {
        id,
        seq: entry.seq,
        headHash: entry.hash,
        updatedAt: entry.at,
        program: summary.program,
        project: summary.project,
        workspace: summary.workspace,
        status: summary.status,
        stepNo: summary.stepNo,
        yieldedAt: summary.yieldedAt,
        ended: summary.ended,
        closed: summary.closed,
        unattended: summary.unattended,
        startedAt: summary.startedAt,
        dueAt: summary.dueAt,
        awaitsPerson,
        snapshotBytes: snapshot ? Buffer.byteLength(snapshot) : snapshotBytes,
        patchBytes: snapshot ? 0 : patchBytes,
      },
      previous: before?.row,
      entry,
      snapshot,
      bundles: change.bundles ?? [],
      effectsAdded: is
        .filter((effect) => !was.includes(effect))
        .map((effect) => ({ id: effect, attempts: change.interrupted?.includes(effect) ? 1 : 0 })),
      effectsRemoved: was.filter((effect) => !is.includes(effect)),
    };
  } catch (error) {
    const isTooLongForV8 = error instanceof RangeError && /string length/.test(error.message);
    throw isTooLongForV8 ? tooLarge('hundreds of MiB') : error;
  }
}

function checkContextSize({ state }: Snapshot): void {
  let bytes = 0;
  for (const { node } of allNodes(state))
    if (node.kind === 'machine') bytes += Buffer.byteLength(JSON.stringify(node.context));
  if (bytes > limits.contextBytes) throw tooLarge(mebibytes(bytes));
}

function tooLarge(size: string): StepchartError {
  return new StepchartError(
    'TooLarge',
    `The run's context would grow to ${size}; the limit is ${mebibytes(limits.contextBytes)}. Nothing has changed. ` +
      'Send less: write the bulk to a file, and send its path.',
  );
}
