import { StoreFailure } from '../../../persistence/Store.js';
import { pendingEffects } from '../../engine/pendingWork.js';
import { NeedsMore } from '../pinned/trust.js';
import { isOverdue, type Run, standingOf } from '../Run.js';
import type { Service } from '../Service.js';
import { whereIs } from '../workspace.js';
import { Follower } from './Follower.js';

export interface Patience {
  /** Whether the wait goes on. By default, while an effect is all that the run waits for. */
  readonly isBusy?: (run: Run) => boolean;
  /** Called about ten times a second during the wait. */
  readonly onWait?: (run: Run) => void;
}

export function isRunning({ project }: Service, { snapshot }: Run): boolean {
  return !snapshot.closed && standingOf(snapshot).status === 'running' && whereIs(snapshot, project) !== 'gone';
}

/** Does what a run needs after a call has touched it: fires due timers, starts its effects, and waits for them. */
export async function settle(service: Service, touched: Run, patience: Patience = {}): Promise<Run> {
  const { isBusy = (run: Run) => isRunning(service, run), onWait } = patience;
  const { clock, effects } = service;
  const needsWork = isOverdue(touched, clock.now()) || pendingEffects(touched.snapshot.state).length > 0;
  if (!needsWork && !isBusy(touched)) return touched;

  const follower = new Follower(service, touched.id);
  let run = touched;
  try {
    for (;;) {
      const seen = await follower.look();
      run = seen.run;
      if (seen.isFresh) await effects.attend(run);
      if (!isBusy(run)) break;
      onWait?.(run);
      await follower.pause();
    }
  } catch (error) {
    // What the caller sent is stored, so it must not be told to send that again.
    if (!(error instanceof StoreFailure || error instanceof NeedsMore)) throw error;
    return { ...run, notice: error.message };
  } finally {
    follower.close();
  }
  return { ...run, notice: touched.notice };
}
