import { entryAt } from '../../runs/journal/readJournal.js';
import type { Service } from '../../runs/Service.js';
import { failureIn } from '../describeEntry.js';
import type { Masker } from '../masking/Masker.js';
import { maskEntry } from '../masking/maskEntry.js';
import { maskerOfRun } from '../masking/maskerOfRun.js';
import {
  countFailures,
  type FailingState,
  type RunOutcome,
  type StateStats,
  type Stats,
  type StatsFilter,
} from '../Stats.js';
import { digestsOf } from './digestsOf.js';
import { runTally } from './RunDigest.js';
import { StateTallies, type StateTally, stateStatsOf } from './StateTallies.js';
import type { Tally } from './Tally.js';

const RANKED = 5;

/** Figures by program and by state. Without a masker, each message is masked by that of its own run. */
export async function stats(service: Service, filter: StatsFilter = {}, masker?: Masker): Promise<Stats> {
  const total = runTally();
  const programs = new Map<string, { runs: Tally<RunOutcome>; states: StateTallies }>();
  const callers = new Set<string>();
  const wanted = filter.caller?.toLowerCase();
  for await (const [row, digest] of digestsOf(service, filter)) {
    for (const caller of digest.callers) callers.add(caller);
    if (wanted && ![...digest.callers].some((caller) => caller.toLowerCase() === wanted)) continue;
    const program = programs.get(row.program) ?? { runs: runTally(), states: new StateTallies() };
    programs.set(row.program, program);
    for (const runs of [total, program.runs]) digest.countRun(runs, row);
    digest.countSteps(program.states);
  }

  const ranked = [...programs]
    .map(([program, { runs, states }]) => ({ figures: { program, ...runs.figures() }, states }))
    .sort(({ figures: a }, { figures: b }) => b.count - a.count || a.program.localeCompare(b.program));
  const tallies = new Map(
    ranked.flatMap(({ figures, states }) => states.all.map((state) => [stateStatsOf(figures.program, state), state])),
  );
  const states = [...tallies.keys()];
  const failing = highest(states, countFailures);
  return {
    total: total.figures(),
    programs: ranked.map(({ figures }) => figures),
    states,
    slowest: highest(states, ({ p95_ms }) => p95_ms ?? 0),
    most_failing: await Promise.all(
      failing.map(async (state) => ({
        ...state,
        last_failure: await lastFailure(service, tallies.get(state), masker),
      })),
    ),
    callers: [...callers].sort(),
  };
}

function highest(states: readonly StateStats[], score: (state: StateStats) => number): StateStats[] {
  return states
    .filter((state) => score(state) > 0)
    .sort((a, b) => score(b) - score(a))
    .slice(0, RANKED);
}

async function lastFailure(
  service: Service,
  state?: StateTally,
  given?: Masker,
): Promise<FailingState['last_failure']> {
  if (!state?.lastFailure) return undefined;
  const { runId, seq } = state.lastFailure;
  const entry = await entryAt(service.store, runId, seq);
  // One run that is damaged, or has just been deleted, must not take the figures of all with it.
  const masker = given ?? (await maskerOfRun(service, runId, { after: seq - 1, upTo: seq }).catch(() => undefined));
  if (!entry || !masker) return undefined;
  const message = failureIn(maskEntry(entry, masker)) ?? 'Its result was not valid.';
  return { instance_id: runId, seq, message: message.slice(0, 500) };
}
