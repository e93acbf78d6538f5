import type { RunState } from '../../engine/RunState.js';
import type { Stop, Unattended } from '../Unattended.js';

/** What headless agents have done for a run. A figure that no attempt reported is absent. */
export interface UnattendedView {
  readonly agent: string;
  readonly steps: number;
  readonly tokens?: number;
  readonly cost_usd?: number;
  readonly cost_estimated?: true;
  /** The attempts that the figures leave out. */
  readonly attempts_without_tokens?: number;
  readonly attempts_without_cost?: number;
  readonly stopped?: Stop;
}

export function unattendedView(
  { agent, spent, stopped }: Unattended,
  { outcome }: RunState,
  shown = (message: string): string => message,
): UnattendedView {
  const { steps, tokens, cost, attempts, counted, priced, estimated } = spent;
  return {
    agent,
    steps,
    tokens: counted > 0 ? tokens : undefined,
    cost_usd: priced > 0 ? cost : undefined,
    cost_estimated: estimated || undefined,
    attempts_without_tokens: attempts - counted || undefined,
    attempts_without_cost: attempts - priced || undefined,
    stopped: outcome || !stopped ? undefined : { ...stopped, message: shown(stopped.message) },
  };
}
