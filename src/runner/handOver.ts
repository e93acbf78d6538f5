import { leaseIdOf, offeredInstructions } from '../runs/effects/leasedWork.js';
import { refuseAgentsOutside } from '../runs/pinned/trust.js';
import type { Caller, Run, Snapshot } from '../runs/Run.js';
import type { Service } from '../runs/Service.js';
import type { Unattended } from '../runs/Unattended.js';
import { update } from '../runs/update.js';
import { planFor, type Terms } from './planFor.js';
import { withUnattended } from './withUnattended.js';

/** Hands a run's instructions to headless agents, anew if it was stopped. An ended run is left as it is. */
export function handOver(service: Service, id: string, terms: Terms, caller: Caller): Promise<Run> {
  return update(service, id, async ({ snapshot }) => {
    if (snapshot.state.outcome) return undefined;
    refuseAgentsOutside(snapshot);
    const plan = planFor(terms, snapshot.settings, snapshot.unattended);
    const withdrawnIn = [...plan.withdrawnIn, ...(await statesCutShort(service, id, snapshot, plan))];
    const { agent, parallel, maxAttempts, timeoutMs, limits } = plan;
    return {
      event: { type: 'handover', agent, parallel, maxAttempts, timeoutMs, limits },
      caller,
      snapshot: withUnattended(snapshot, { ...plan, withdrawnIn }),
    };
  });
}

/** The states of the steps that were begun, and whose leases narrower terms take away. */
async function statesCutShort(
  { store }: Service,
  runId: string,
  snapshot: Snapshot,
  plan: Unattended,
): Promise<string[]> {
  const kept = offeredInstructions({ ...snapshot, unattended: plan }).length;
  // By then every lease has lapsed, so `hasLapsed` tells whether there is one at all.
  const endOfTime = { now: Number.MAX_SAFE_INTEGER, latest: Number.MAX_SAFE_INTEGER };
  const states: string[] = [];
  for (const work of offeredInstructions(snapshot).slice(kept)) {
    const hasOwner = await store.hasLapsed({ runId, effectId: leaseIdOf(work) }, endOfTime);
    if (hasOwner) states.push(work.node.ticket.state);
  }
  return states;
}
