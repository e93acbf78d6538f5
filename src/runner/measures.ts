// Steps, tokens and cost: what the limits of an unattended run are set in.

import type { Measure, Unattended } from '../runs/Unattended.js';
import { count } from '../values/count.js';
import type { Agent } from './agents/Agent.js';

export function isReached({ limits, spent }: Unattended, measure: Measure): boolean {
  return spent[measure] >= (limits[measure] ?? Number.POSITIVE_INFINITY);
}

/** Says so if there are limits, and none of them could ever stop this agent. */
export function whyUnmetered({ name, reports }: Agent, limits: Unattended['limits']): string | undefined {
  const measures = measuresIn(limits);
  if (measures.length === 0 || measures.some((measure) => measure === 'steps' || reports.includes(measure))) return;
  const flags = (names: readonly string[]): string => names.map((measure) => `--max-${measure}`).join(' or ');
  return `${name} reports no ${measures.join(' or ')}, so ${flags(measures)} cannot bound it. Add ${flags([...reports, 'steps'])}.`;
}

export function measuresIn(limits: Unattended['limits']): Measure[] {
  return (['steps', 'tokens', 'cost'] as const).filter((measure) => limits[measure] !== undefined);
}

/** Rounded, so that ten times $0.10 reaches a limit of $1. */
export function addAmounts(one: number, other = 0): number {
  return Number((one + other).toFixed(9));
}

export function formatAmount(measure: Measure, amount: number): string {
  if (measure === 'cost') return `$${amount.toFixed(amount > 0 && amount < 0.1 ? 4 : 2)}`;
  return count(amount, measure.slice(0, -1));
}
