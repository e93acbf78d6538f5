import type { Caller, Run } from '../runs/Run.js';
import type { Service } from '../runs/Service.js';
import type { Stop } from '../runs/Unattended.js';
import { update } from '../runs/update.js';
import { isServed, type UnattendedRun } from './UnattendedRun.js';
import { withUnattended } from './withUnattended.js';

/** Stops a run's agents from starting, if `why` gives a reason. Those at work may finish. */
export function pause(
  service: Service,
  id: string,
  why: (run: UnattendedRun) => Stop | undefined,
  caller: Caller,
): Promise<Run> {
  return update(service, id, (run) => {
    if (!isServed(run)) return undefined;
    const stopped = why(run);
    const { snapshot } = run;
    return (
      stopped && {
        event: { type: 'pause', ...stopped },
        caller,
        snapshot: withUnattended(snapshot, { ...snapshot.unattended, stopped }),
      }
    );
  });
}
