// What the server and the page say to each other. They ship together, so none of this is a promise to anyone else.
import type { RunCount } from '../../persistence/Store.js';
import type { Problem } from '../analysis/Checker.js';
import type { ActorKind } from '../analysis/export/actorKindOf.js';
import type { Layout } from '../analysis/export/svg/Layout.js';
import type { TakenTransition } from '../engine/Command.js';
import type { Outcome } from '../engine/RunState.js';
import type { HistoryEntry } from '../runs/journal/readJournal.js';
import type { Status } from '../runs/Run.js';
import type { StepKind } from '../steps/inertStep.js';
import type { UsageTotal } from '../telemetry/Stats.js';
import type { Json } from '../values/json.js';

export const HEARTBEAT_MS = 2000;
export const STATELY_URL = 'https://stately.ai/inspect';

/** Marks that differ when there is something new to read. */
export interface Pulse {
  readonly runs: string;
  readonly files?: string;
}

export interface Overview {
  readonly reveals: boolean;
  readonly stately: boolean;
  /** Why every text is masked, if it is. */
  readonly problem?: string;
  readonly counts: readonly RunCount[];
  /** The name of the token, on a page that `serve --http` serves. */
  readonly visitor?: string;
}

export interface Progress {
  readonly current: number;
  readonly of: number;
  readonly label?: string;
}

export interface RunLine {
  readonly id: string;
  readonly program: string;
  readonly project: string;
  readonly status: Status;
  readonly closed: boolean;
  readonly awaitsPerson: boolean;
  /** Its headless agents were stopped, by a limit, a failure or Ctrl-C. */
  readonly isStopped?: boolean;
  readonly startedAt: string;
  readonly updatedAt: string;
  readonly step: number;
  /** From when on it counts as idle, unless it moves. Absent when nothing is expected of it. */
  readonly idleAt?: string;
  /** What it was started for. */
  readonly subject: string;
  readonly states: readonly string[];
  /** What is asked, or how it ended. */
  readonly doing: string;
  readonly progress?: Progress;
}

export interface RunList {
  readonly runs: readonly RunLine[];
  readonly next?: string;
}

export interface OpenStep {
  readonly kind: StepKind;
  readonly state: string;
  readonly since: string;
  readonly step?: number;
  readonly text: string;
  readonly choices?: readonly string[];
  readonly schema?: Json;
  readonly agent?: string;
  readonly refusal?: string;
}

export interface EntryLine {
  readonly seq: number;
  readonly at: string;
  readonly title: string;
  readonly step?: number;
  readonly tone: 'plain' | 'good' | 'warn' | 'bad';
  readonly state?: string;
  readonly by: string;
  /** How long the step that it ended had been open. */
  readonly ms?: number;
  readonly summary: string;
  readonly spend?: string;
}

/** A run as it is, with the entries around one of them. */
export interface RunPage extends RunLine {
  /** Not on a remote page. */
  readonly workspace?: string;
  readonly head: number;
  readonly mayDecide: boolean;
  /** Send, cancel and fork. */
  readonly mayAct: boolean;
  readonly headlessApprovals: boolean;
  readonly notice?: string;
  readonly forkOf?: { readonly id: string; readonly seq: number };
  readonly at: number;
  readonly steps: readonly OpenStep[];
  readonly stepsTotal: number;
  readonly timers: readonly string[];
  readonly events: readonly { readonly name: string; readonly schema: Json }[];
  readonly outcome?: Outcome;
  /** Newest first. */
  readonly entries: readonly EntryLine[];
}

export interface MachineContext {
  /** Empty for the run's own machine. */
  readonly actor: string;
  readonly context: Json;
}

export interface ContextChange {
  readonly actor: string;
  readonly path: string;
  readonly before?: Json;
  readonly after?: Json;
}

export interface Moment {
  readonly entry: HistoryEntry;
  /** What the step that the entry ended had asked. */
  readonly asked?: string;
  readonly changes: readonly ContextChange[];
  readonly hasMoreChanges: boolean;
  /** The last step that had been issued by then. */
  readonly forkStep?: number;
}

export interface Item {
  readonly key: string;
  readonly status: 'waiting' | 'open' | 'done' | 'failed' | 'stopped';
  readonly input: string;
  readonly output?: string;
  readonly state?: string;
  readonly canOpen: boolean;
}

export interface Items {
  readonly total: number;
  readonly done: number;
  readonly failed: number;
  readonly page: number;
  readonly pages: number;
  readonly rows: readonly Item[];
}

/** One machine or fan-out of a program, as it is shown. */
export interface Scope {
  /** The key of its layout. */
  readonly layout?: string;
  /** The layout itself, for a remote page. */
  readonly drawn?: Layout;
  readonly children: readonly {
    readonly key: string;
    readonly state?: string;
    readonly kind: ActorKind;
    readonly progress?: Progress;
  }[];
  readonly items?: Items;
  /** The rest is for a run. */
  readonly phase?: 'ahead' | 'live' | 'over';
  readonly label?: string;
  readonly active?: readonly string[];
  readonly visited?: readonly string[];
}

export interface TransitionTally extends Omit<TakenTransition, 'actor'> {
  readonly count: number;
  /** Whether it was taken in the entry that is shown. */
  readonly isLast: boolean;
}

/** What takes the whole journal to tell, and so comes after the rest of the page. */
export interface Trace {
  readonly label: string;
  readonly tallies: readonly TransitionTally[];
  readonly usage?: UsageTotal;
}

export interface ProgramLine {
  readonly name: string;
  readonly description: string;
  readonly file: string;
  readonly scope: string;
  /** False for a file that does not load. */
  readonly loads: boolean;
}

export interface PlacedProblem extends Problem {
  /** The keys of the children that lead to the machine with its state, and the state's path in that machine. */
  readonly place?: { readonly in: readonly string[]; readonly state: string };
}

export interface ProgramPage extends ProgramLine {
  readonly params: Json;
  readonly problems: readonly PlacedProblem[];
}

export type Action =
  | { readonly type: 'approve' | 'reject'; readonly step: number; readonly choice?: string; readonly note?: string }
  | { readonly type: 'send'; readonly event: string; readonly data?: Json }
  | { readonly type: 'cancel'; readonly note?: string }
  | { readonly type: 'fork'; readonly step: number };

export interface Acted {
  /** The run that was moved, or the new one after a fork. */
  readonly id: string;
  readonly notice?: string;
}

export interface StatelyBatch {
  readonly messages: readonly object[];
  /** The first and last entry that they tell of. */
  readonly from: number;
  readonly upTo: number;
  readonly head: number;
}
