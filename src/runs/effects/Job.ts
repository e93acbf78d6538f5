import type { Bundle } from '../../programs/Bundle.js';
import type { Settings } from '../../steps/Host.js';
import type { StepError } from '../../steps/stepError.js';
import type { Json } from '../../values/json.js';

interface AnyJob {
  /** Has the sandbox on for the job, and for any Stepchart that it starts. */
  readonly inSandbox?: boolean;
}

export interface CommandJob extends AnyJob {
  readonly kind: 'command';
  readonly workspace: string;
  readonly argv: readonly string[];
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly stdin?: string;
  readonly timeoutSeconds?: number;
  /** Variables of this process that the command must not inherit. */
  readonly unset?: readonly string[];
  /** Keeps standard output whole up to this size, and ends a command that prints more. */
  readonly mostOutputBytes?: number;
}

export interface FunctionJob extends AnyJob {
  readonly kind: 'function';
  readonly workspace: string;
  readonly bundle: Bundle;
  /** The way from the bundle's machine to the effect: the `src` of each actor. */
  readonly sources: readonly string[];
  readonly input?: Json;
  readonly runId: string;
  readonly scratch: string;
  readonly stateFolder: string;
  readonly databaseUrl?: string;
  readonly settings: Settings;
  readonly programFolders: readonly string[];
}

/** An effect, as plain data that another process can carry out. */
export type Job = CommandJob | FunctionJob;

export interface JobOutcome {
  readonly output?: Json;
  readonly error?: StepError;
  /** Set when the job's process was killed under it. */
  readonly killed?: true;
}

export interface Performer {
  /** Never rejects. After `signal` aborts, it resolves once all of the job's processes are gone. */
  perform(job: Job, signal: AbortSignal): Promise<JobOutcome>;
  close(): Promise<void>;
}

export type ToEffectProcess = { readonly job: Job } | { readonly abort: true };
export type FromEffectProcess = { readonly outcome: JobOutcome } | { readonly commandPid: number };
