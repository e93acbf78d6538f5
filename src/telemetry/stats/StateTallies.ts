import { commonState } from '../../steps/itemIds.js';
import { countFailures, type StateStats } from '../Stats.js';
import type { StepOutcome, StepRecord } from '../StepFold.js';
import { addUsage, totalOf } from './addUsage.js';
import { Tally } from './Tally.js';

export interface StateTally {
  readonly state: string;
  readonly kind: string;
  readonly tally: Tally<StepOutcome>;
  lastFailure?: { readonly runId: string; readonly seq: number; readonly at: string };
}

/** The steps of one run or of one program, by state. */
export class StateTallies {
  readonly #states = new Map<string, StateTally>();

  get all(): StateTally[] {
    return [...this.#states.values()];
  }

  count(runId: string, step: StepRecord): void {
    const { outcome, refusals, caller, duration_ms, closed_seq: seq = 0, closed_at: at = '' } = step;
    const state = this.#of(commonState(step.state), step.kind);
    const { tally } = state;
    tally.outcomes[outcome]++;
    if (caller && duration_ms !== undefined) tally.durations.push(duration_ms);
    tally.refusals += refusals.length;
    tally.results += step.results;
    for (const usage of step.usage) tally.usage = addUsage(tally.usage, totalOf(usage));
    if (outcome === 'failed' || outcome === 'rejected') state.lastFailure = { runId, seq, at };
  }

  add(other: StateTallies): void {
    for (const { state, kind, tally, lastFailure } of other.#states.values()) {
      const own = this.#of(state, kind);
      own.tally.add(tally);
      if (lastFailure && lastFailure.at >= (own.lastFailure?.at ?? '')) own.lastFailure = lastFailure;
    }
  }

  #of(state: string, kind: string): StateTally {
    const key = `${kind} ${state}`;
    let found = this.#states.get(key);
    if (!found) {
      found = { state, kind, tally: new Tally({ done: 0, failed: 0, rejected: 0, skipped: 0, withdrawn: 0, open: 0 }) };
      this.#states.set(key, found);
    }
    return found;
  }
}

export function stateStatsOf(program: string, { state, kind, tally }: StateTally): StateStats {
  const failures = countFailures(tally);
  const answered = tally.outcomes.done + failures;
  return { program, state, kind, ...tally.figures(), failure_rate: answered ? failures / answered : null };
}
