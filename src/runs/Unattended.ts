// Everything in this file is part of the stored format: see docs/storage.md.

/** What a limit can be set on. `cost` is in US dollars, and `steps` counts the agents' replies, refused ones too. */
export type Measure = 'steps' | 'tokens' | 'cost';

export interface Spent extends Readonly<Record<Measure, number>> {
  readonly attempts: number;
  /** How many of the attempts reported their tokens, and how many their cost. */
  readonly counted: number;
  readonly priced: number;
  readonly estimated: boolean;
}

/** Why an attempt gave no answer. */
export type AttemptReason =
  'missing' | 'unavailable' | 'rateLimit' | 'crash' | 'timeout' | 'noAnswer' | 'tooLarge' | 'cutOff' | 'withdrawn';

/** What has gone wrong with an instruction so far, under all the numbers that it has had. */
export interface Setback {
  /** Attempts that count against `maxAttempts`, and those that were no fault of the agent. */
  readonly failures: number;
  readonly mishaps: number;
  /** An attempt ended without an answer, and may have changed files. */
  readonly interrupted?: boolean;
  /** The start of the last result that was refused. */
  readonly refused?: string;
  /** Absent once the run has been resumed. */
  readonly last?: {
    readonly reason: AttemptReason | 'refused';
    readonly message: string;
    readonly at: number;
    readonly waitMs: number;
  };
}

export interface Stop {
  readonly reason: 'limit' | 'unmetered' | 'agent' | 'attempts' | 'interrupted';
  readonly message: string;
}

/** How a run is handed to headless agents, and how they have fared. Any process can go on from it. */
export interface Unattended {
  /** For the steps that name no other. */
  readonly agent: string;
  readonly parallel: number;
  readonly maxAttempts: number;
  readonly timeoutMs?: number;
  /** Each is held against `spent`. */
  readonly limits: Readonly<Partial<Record<Measure, number>>>;
  readonly spent: Spent;
  /** By ticket id. */
  readonly setbacks: Readonly<Record<string, Setback>>;
  /** The states whose step was withdrawn under its agent, until a step there is answered. */
  readonly withdrawnIn: readonly string[];
  readonly stopped?: Stop;
}
