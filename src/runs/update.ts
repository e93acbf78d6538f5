import type { Change } from './journal/entries.js';
import type { Keeper } from './Keeper.js';
import { loadDueWork } from './loadDueWork.js';
import type { Run } from './Run.js';
import { isOverdue } from './Run.js';

/**
 * The one way to change a run: read it, decide, and commit if nobody else has, else read it and decide again.
 * No lock is held while `decide` runs a program's code. It returns undefined to leave the run as it is.
 * The run comes back with the change that was committed.
 */
export async function update<Made extends Change>(
  keeper: Keeper,
  id: string,
  decide: (run: Run) => Promise<Made | undefined> | Made | undefined,
): Promise<Run & { readonly change?: Made }> {
  for (;;) {
    const run = await touch(keeper, id);
    const change = await decide(run);
    if (!change) return run;
    const next = await keeper.ledger.append(run, change);
    if (next) return { ...next, change };
  }
}

/** Loads a run, having fired its overdue timers. */
export async function touch(keeper: Keeper, id: string): Promise<Run> {
  const now = keeper.clock.now();
  const run = await keeper.ledger.load(id);
  return isOverdue(run, now) ? (await loadDueWork()).fireTimers(keeper, run, now) : run;
}
