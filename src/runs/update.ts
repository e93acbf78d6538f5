import type { CoreService } from './CoreService.js';
import type { Change } from './journal/entries.js';
import type { Run } from './Run.js';
import { isOverdue } from './Run.js';
import { loadDueWork } from './waiting/loadDueWork.js';

/**
 * The one way to change a run: read it, decide, and commit if nobody else has, else read it and decide again.
 * No lock is held while `decide` runs a program's code. It returns undefined to leave the run as it is.
 * The run comes back with the change that was committed.
 */
export async function update<Made extends Change>(
  service: CoreService,
  id: string,
  decide: (run: Run) => Promise<Made | undefined> | Made | undefined,
): Promise<Run & { readonly change?: Made }> {
  for (;;) {
    const run = await touch(service, id);
    const change = await decide(run);
    if (!change) return run;
    const next = await service.ledger.append(run, change);
    if (next) return { ...next, change };
  }
}

/** Loads a run, having fired its overdue timers. */
export async function touch(service: CoreService, id: string): Promise<Run> {
  const now = service.clock.now();
  const run = await service.ledger.load(id);
  return isOverdue(run, now) ? (await loadDueWork()).fireTimers(service, run, now) : run;
}
