import type { Run } from '../runs/Run.js';
import type { Unattended } from '../runs/Unattended.js';

export type UnattendedRun = Run & { readonly snapshot: { readonly unattended: Unattended } };

export function wasHandedOver(run: Run): run is UnattendedRun {
  return run.snapshot.unattended !== undefined;
}

/** Whether agents may take the run's instructions now. */
export function isServed(run: Run): run is UnattendedRun {
  if (!wasHandedOver(run)) return false;
  const { unattended, closed, state } = run.snapshot;
  return !unattended.stopped && !closed && !state.outcome;
}
