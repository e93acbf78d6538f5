export type RunOutcome = 'completed' | 'aborted' | 'failed' | 'open';

/** Each field picks whole runs. */
export interface StatsFilter {
  /** What the runs are filed under. The default is this process's project. */
  readonly project?: string;
  readonly allProjects?: boolean;
  readonly program?: string;
  readonly outcome?: RunOutcome;
  /** A channel, client or user that wrote any entry of the run, in any case. */
  readonly caller?: string;
  /** Runs that started at or after this time, in milliseconds since 1970. */
  readonly since?: number;
  /** Runs that started before this time. */
  readonly until?: number;
}

export interface UsageTotal {
  /** The attempts of headless agents. */
  readonly attempts: number;
  /** Each sum is null when no attempt reported the figure. */
  readonly input_tokens: number | null;
  readonly output_tokens: number | null;
  readonly cost_usd: number | null;
  /** Some of the cost is a client's own estimate. */
  readonly cost_estimated: boolean;
  /** How many attempts did not report the figure. Above 0, its sum is only a lower bound. */
  readonly tokens_unknown: number;
  readonly cost_unknown: number;
}

export interface Figures {
  readonly count: number;
  /** The results that agents sent, and how many of them were refused. */
  readonly results: number;
  readonly refusals: number;
  /** From 0 to 1. Null without results. */
  readonly refusal_rate: number | null;
  /** Of ended runs, or of answered steps. Null without any. */
  readonly median_ms: number | null;
  readonly p95_ms: number | null;
  /** Absent when no entry has any. */
  readonly usage?: UsageTotal;
}

export interface RunFigures extends Figures {
  readonly outcomes: Readonly<Record<RunOutcome, number>>;
}

export interface ProgramStats extends RunFigures {
  readonly program: string;
}

/** The steps of one kind that a state opened. The items of a fan-out count as one state. */
export interface StateStats extends Figures {
  readonly program: string;
  readonly state: string;
  readonly kind: string;
  readonly outcomes: Readonly<Record<'done' | 'failed' | 'rejected' | 'skipped' | 'withdrawn' | 'open', number>>;
  /** The share of the answered steps that failed or were rejected. Null without any. */
  readonly failure_rate: number | null;
}

/** The steps of a state that failed or were rejected. */
export function countFailures({ outcomes }: Pick<StateStats, 'outcomes'>): number {
  return outcomes.failed + outcomes.rejected;
}

export interface FailingState extends StateStats {
  readonly last_failure?: { readonly instance_id: string; readonly seq: number; readonly message: string };
}

export interface Stats {
  readonly total: RunFigures;
  /** The most run first. */
  readonly programs: readonly ProgramStats[];
  /** In the order of their programs. */
  readonly states: readonly StateStats[];
  /** Up to five, by their 95th percentile. */
  readonly slowest: readonly StateStats[];
  /** Up to five, by how many of their steps failed or were rejected. */
  readonly most_failing: readonly FailingState[];
  /** The values for `caller` that the runs have which pass the other filters. */
  readonly callers: readonly string[];
}
