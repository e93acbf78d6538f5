import { leaseIdOf, offeredInstructions } from '../runs/effects/leasedWork.js';
import type { Caller, Run, Snapshot } from '../runs/Run.js';
import type { Service } from '../runs/Service.js';
import { refuseAgentsOutside } from '../runs/trust.js';
import type { Setback, Stop, Unattended } from '../runs/Unattended.js';
import { update } from '../runs/update.js';
import type { Settings } from '../steps/Host.js';
import { StepchartError } from '../values/StepchartError.js';
import { chooseAgent } from './agents/chooseAgent.js';
import { isServed, type UnattendedRun } from './Errand.js';
import { isReached, measuresIn, unmetered } from './stopFor.js';
import { withUnattended } from './withUnattended.js';

/** What the user asks for. Its limits count from now; what it leaves out stays as it was. */
export type Terms = Partial<Pick<Unattended, 'agent' | 'parallel' | 'maxAttempts' | 'timeoutMs' | 'limits'>>;

const fresh: Omit<Unattended, 'agent'> = {
  parallel: 4,
  maxAttempts: 3,
  limits: {},
  spent: { steps: 0, tokens: 0, cost: 0, attempts: 0, counted: 0, priced: 0, estimated: false },
  setbacks: {},
  withdrawnIn: [],
};

/** How a run would go on under these terms. Throws if it could not. */
export function planFor(terms: Terms, settings: Settings, before?: Unattended): Unattended {
  const agent = chooseAgent(terms.agent ?? before?.agent, settings);
  const { stopped: _, ...old } = { ...fresh, ...before, agent: agent.name };
  // A limit that was reached is lifted, or the run could not go on.
  const standing = measuresIn(old.limits).filter((measure) => !isReached(old, measure));
  const limits = Object.fromEntries(standing.map((measure) => [measure, old.limits[measure]]));
  const {
    limits: more = {},
    parallel = old.parallel,
    maxAttempts = old.maxAttempts,
    timeoutMs = old.timeoutMs,
  } = terms;
  for (const measure of measuresIn(more))
    limits[measure] = Number((old.spent[measure] + Number(more[measure])).toFixed(9));
  const unbounded = unmetered(agent, limits);
  if (unbounded) throw new StepchartError('InvalidArgument', unbounded);
  const setbacks = Object.entries(old.setbacks).map(([id, { interrupted, refused }]): [string, Setback] => [
    id,
    { failures: 0, mishaps: 0, interrupted, refused },
  ]);
  return { ...old, parallel, maxAttempts, timeoutMs, limits, setbacks: Object.fromEntries(setbacks) };
}

/** Hands a run's instructions to headless agents, anew if it was stopped. An ended run is left as it is. */
export function handOver(service: Service, id: string, terms: Terms, caller: Caller): Promise<Run> {
  return update(service, id, async ({ snapshot }) => {
    if (snapshot.state.outcome) return undefined;
    refuseAgentsOutside(snapshot);
    const plan = planFor(terms, snapshot.settings, snapshot.unattended);
    const withdrawnIn = [...plan.withdrawnIn, ...(await cutShort(service, id, snapshot, plan))];
    const { agent, parallel, maxAttempts, timeoutMs, limits } = plan;
    return {
      event: { type: 'handover', agent, parallel, maxAttempts, timeoutMs, limits },
      caller,
      snapshot: withUnattended(snapshot, { ...plan, withdrawnIn }),
    };
  });
}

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

/** The states of the steps that were begun, and whose leases narrower terms take away. */
async function cutShort({ store }: Service, runId: string, snapshot: Snapshot, plan: Unattended): Promise<string[]> {
  const kept = offeredInstructions({ ...snapshot, unattended: plan }).length;
  const endOfTime = { now: Number.MAX_SAFE_INTEGER, latest: Number.MAX_SAFE_INTEGER };
  const states: string[] = [];
  for (const work of offeredInstructions(snapshot).slice(kept)) {
    const hasOwner = await store.hasLapsed({ runId, effectId: leaseIdOf(work) }, endOfTime);
    if (hasOwner) states.push(work.node.ticket.state);
  }
  return states;
}
