import type { RunRow } from '../../../persistence/Store.js';
import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import type { RunOutcome, UsageTotal } from '../Stats.js';
import { StepFold } from '../StepFold.js';
import { addUsage, totalOf } from './addUsage.js';
import { StateTallies } from './StateTallies.js';
import { Tally } from './Tally.js';

/** All that the figures need of one journal, up to some entry. It holds none of the users' text. */
export class RunDigest {
  seq = 0;
  hash = '';
  readonly callers = new Set<string>();
  readonly #fold = new StepFold();
  readonly #closed = new StateTallies();
  #results = 0;
  #refusals = 0;
  usage: UsageTotal | undefined;
  endedAt = '';

  constructor(readonly runId: string) {}

  /** An entry that it has had already is passed over, since two readers may feed it at once. */
  add(entry: HistoryEntry): void {
    if (entry.seq <= this.seq) return;
    const { channel, client, user } = entry.caller;
    for (const name of [channel, client, user]) if (name) this.callers.add(name);
    for (const step of this.#fold.add(entry).closed) this.#closed.count(this.runId, step);
    if (entry.event.type === 'result') this.#results++;
    if (entry.refusal !== undefined) this.#refusals++;
    if (entry.usage) this.usage = addUsage(this.usage, totalOf(entry.usage));
    if (entry.outcome || entry.type === 'migrate') this.endedAt = entry.outcome ? entry.at : '';
    this.seq = entry.seq;
    this.hash = entry.hash;
  }

  countSteps(states: StateTallies): void {
    states.add(this.#closed);
    for (const step of this.#fold.open) states.count(this.runId, step);
  }

  countRun(runs: Tally<RunOutcome>, row: RunRow): void {
    runs.outcomes[runOutcomeOf(row)]++;
    if (this.endedAt) runs.durations.push(Math.max(0, Date.parse(this.endedAt) - Date.parse(row.startedAt)));
    runs.results += this.#results;
    runs.refusals += this.#refusals;
    runs.usage = addUsage(runs.usage, this.usage);
  }
}

export function runOutcomeOf({ ended, status }: RunRow): RunOutcome {
  return ended ? (status as RunOutcome) : 'open';
}

export function runTally(): Tally<RunOutcome> {
  return new Tally({ completed: 0, aborted: 0, failed: 0, open: 0 });
}
