import type { Setback, Unattended } from '../runs/Unattended.js';
import type { Settings } from '../steps/Host.js';
import { StepchartError } from '../values/StepchartError.js';
import { chooseAgent } from './agents/chooseAgent.js';
import { addAmounts, isReached, measuresIn, whyUnmetered } from './measures.js';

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
  const { parallel = old.parallel, maxAttempts = old.maxAttempts, timeoutMs = old.timeoutMs } = terms;
  const limits = limitsAfter(old, terms.limits);
  const unmetered = whyUnmetered(agent, limits);
  if (unmetered) throw new StepchartError('InvalidArgument', unmetered);
  const setbacks = Object.entries(old.setbacks).map(([id, { interrupted, refused }]): [string, Setback] => [
    id,
    { failures: 0, mishaps: 0, interrupted, refused },
  ]);
  return { ...old, parallel, maxAttempts, timeoutMs, limits, setbacks: Object.fromEntries(setbacks) };
}

/** `more` is allowed on top of what is spent. A limit that was reached is lifted, or the run could not go on. */
function limitsAfter(old: Unattended, more: Unattended['limits'] = {}): Unattended['limits'] {
  const standing = measuresIn(old.limits).filter((measure) => !isReached(old, measure));
  return Object.fromEntries([
    ...standing.map((measure) => [measure, old.limits[measure]]),
    ...measuresIn(more).map((measure) => [measure, addAmounts(old.spent[measure], more[measure])]),
  ]);
}
