import { pendingEffects, type Work } from '../../engine/pendingWork.js';
import { openOfKind, type Snapshot } from '../Run.js';

/**
 * The instructions that headless agents may take. The store has leases for no others, so `parallel` and a limit on
 * steps hold over all processes together.
 */
export function offeredInstructions({ unattended, state }: Snapshot): Work[] {
  if (!unattended) return [];
  const { parallel, limits, spent } = unattended;
  // One is offered even at the limit, so that a worker finds the run and records why it stops.
  const stepsLeft = Math.max((limits.steps ?? Number.POSITIVE_INFINITY) - spent.steps, 1);
  return openOfKind(state, 'instruction').slice(0, Math.min(parallel, stepsLeft));
}

export function leaseIdOf({ node: { ticket } }: Work): number {
  return ticket.step === undefined ? ticket.id : -ticket.step;
}

/** Of all that a process must hold a lease to do. */
export function leaseIdsOf(snapshot: Snapshot): number[] {
  return [...pendingEffects(snapshot.state), ...offeredInstructions(snapshot)].map(leaseIdOf);
}
