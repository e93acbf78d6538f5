import { randomUUID } from 'node:crypto';
import type { Commit, EffectRow, RunRow, Store } from '../../../persistence/Store.js';
import { systemClock } from '../Clock.js';
import { leaseIdsOf } from '../effects/leasedWork.js';
import { checkedEntries, Mismatch } from '../journal/checkedEntries.js';
import { Ledger } from '../journal/Ledger.js';
import { verify } from '../journal/verify.js';
import type { Snapshot } from '../Run.js';

export interface CopyResult {
  /** `extended`: the target had its beginning. `skipped` needs no action; `refused` does. */
  readonly outcome: 'copied' | 'extended' | 'unchanged' | 'skipped' | 'refused';
  readonly message?: string;
}

/** Brings one run up to `row` in the target, in one transaction. The source is only read. */
export async function copyRun(source: Store, target: Store, row: RunRow): Promise<CopyResult> {
  for (;;) {
    const deletion = await target.readDeletion(row.id);
    if (deletion) return { outcome: 'skipped', message: `It was deleted in the target, at ${deletion.at}.` };
    const there = await target.readRun(row.id);
    if (there && !(await (there.seq <= row.seq ? holdsHead(source, there) : holdsHead(target, row)))) {
      const message =
        `It went different ways: the source is at entry ${row.seq}, the target at entry ${there.seq}, and neither ` +
        'journal holds the other. Compare their histories, and go on with one of them.';
      return { outcome: 'refused', message };
    }
    if (there && there.seq > row.seq) return { outcome: 'skipped', message: 'It is further on in the target.' };
    if (there?.seq === row.seq) {
      await markStarted(source, target, row.id);
      return { outcome: 'unchanged' };
    }

    const held = there ? await target.listEffects(row.id) : [];
    try {
      if (!(await target.commitAll(commitsOf(source, row, there, held)))) continue;
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      return { outcome: 'refused', message: `It does not verify in the source. ${error.message}` };
    }
    const verified = await verify({ store: target, ledger: new Ledger(target, systemClock) }, row.id, row.headHash);
    if (!verified.ok) return { outcome: 'refused', message: `It does not verify in the target. ${verified.message}` };
    return { outcome: there ? 'extended' : 'copied' };
  }
}

async function holdsHead(store: Store, { id, seq, headHash }: RunRow): Promise<boolean> {
  const [entry] = await store.readEntries(id, seq - 1, seq);
  return entry?.hash === headHash;
}

/** What the target lacks. Nobody sees the rows before the last, so only that one opens work. */
async function* commitsOf(
  source: Store,
  row: RunRow,
  there: RunRow | undefined,
  held: readonly EffectRow[],
): AsyncGenerator<Commit> {
  let previous = there;
  for await (const { entry, snapshot, stored, bundles } of checkedEntries(source, row)) {
    if (entry.seq <= (there?.seq ?? 0)) continue;
    const run = { ...row, seq: entry.seq, headHash: entry.hash };
    const work = entry.seq === row.seq ? await workOf(source, row.id, snapshot, held) : undefined;
    yield { run, previous, entry, snapshot: stored, bundles, effectsAdded: [], effectsRemoved: [], ...work };
    previous = run;
  }
}

/** Each effect keeps its attempts, so that one which may have started is treated as after a crash. */
async function workOf(
  source: Store,
  id: string,
  snapshot: Snapshot,
  held: readonly EffectRow[],
): Promise<Pick<Commit, 'effectsAdded' | 'effectsRemoved'>> {
  const [inSource, inTarget] = [attemptsOf(await source.listEffects(id)), attemptsOf(held)];
  // One that the source no longer lists has been carried out there since.
  const wanted = leaseIdsOf(snapshot).map((id) => ({ id, attempts: inSource.get(id) ?? 1 }));
  const kept = new Set(wanted.flatMap(({ id, attempts }) => ((inTarget.get(id) ?? -1) >= attempts ? id : [])));
  return {
    effectsAdded: wanted.filter(({ id }) => !kept.has(id)),
    effectsRemoved: [...inTarget.keys()].filter((id) => !kept.has(id)),
  };
}

/** Starting an effect writes no entry, so the source may have done that since a copy that is otherwise current. */
async function markStarted(source: Store, target: Store, runId: string): Promise<void> {
  const started = (await source.listEffects(runId)).filter(({ attempts }) => attempts > 0);
  const inTarget = attemptsOf(started.length > 0 ? await target.listEffects(runId) : []);
  for (const { id: effectId } of started.filter(({ id }) => inTarget.get(id) === 0)) {
    const lease = { runId, effectId, owner: randomUUID() };
    if (await target.claimEffect(lease, 0)) await target.releaseEffect(lease);
  }
}

function attemptsOf(effects: readonly EffectRow[]): Map<number, number> {
  return new Map(effects.map(({ id, attempts }) => [id, attempts]));
}
