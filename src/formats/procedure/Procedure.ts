import type { Json, JsonObject } from '../../values/json.js';

/** Liquid. Text from a source becomes one only through `literal` or `interpolate`. */
export type Template = string;

/** What every reader makes of its format, and what the one builder makes a chart of. */
export interface Procedure {
  readonly description?: string;
  readonly name?: string;
  /** What the source says about itself, such as its version. It is kept, and has no effect. */
  readonly about: JsonObject;
  readonly params: readonly Param[];
  /** What applies to every step. */
  readonly rules?: Template;
  /** The run begins with the first. */
  readonly steps: readonly Step[];
  /** Added to the summary of a run that completes. */
  readonly output?: Readonly<Record<string, Template>>;
  /** Whether the summary counts the steps that were executed, succeeded and failed. */
  readonly counts?: boolean;
  /** Begins the reason of a run that aborts. */
  readonly failureMessage?: Template;
  readonly timeoutSeconds?: number;
}

export interface Param {
  readonly name: string;
  readonly schema: JsonObject;
  readonly required: boolean;
}

export interface Step {
  /** Its state, from `Names`. */
  readonly name: string;
  readonly line: number;
  readonly work: Work;
  when?: Condition;
  /** What `NEXT` is here, and so where a run goes if `when` does not hold. By default, the next step in the list. */
  followedBy?: string;
  /** The first route whose guard holds is taken. By default, `NEXT`. */
  next?: readonly Route[];
  /** By default, the run aborts. */
  onFailure?: readonly Route[];
  /** Only a route leads here: the step before passes it by. */
  isAside?: boolean;
}

export type Work =
  | Instruction
  | Child
  | { readonly kind: 'question'; readonly text: Template }
  | { readonly kind: 'approval'; readonly text: Template; readonly choices?: readonly string[] }
  | { readonly kind: 'command'; readonly argv: readonly Template[]; readonly timeoutSeconds?: number }
  | { readonly kind: 'parallel'; readonly tracks: readonly Step[] }
  | { readonly kind: 'decision' };

export interface Instruction {
  readonly kind: 'instruction';
  readonly title: Template;
  text: Template;
  readonly agent?: string;
  /** What the result has beside its summary. */
  fields?: Param[];
}

/** Another workflow. It is run as a program if it can be, and else left to the agent. */
export interface Child {
  readonly kind: 'child';
  readonly workflow: string;
  readonly inputs: JsonObject;
  readonly text: Template;
  /** What its result must have, if the agent gives it. */
  fields?: Param[];
}

/** Liquid conditions of which one must hold, or prose for the agent to judge. */
export type Condition = { readonly anyOf: readonly string[] } | { readonly prose: Template };

export interface Route {
  /** A step's name, an ending, or `NEXT`. */
  readonly to: string;
  readonly guard?: string;
  /** The target's own `when` is not looked at. */
  readonly isForced?: boolean;
  readonly bound?: Bound;
}

/** How often one run may take the routes that share `counter`, and where it goes after that. */
export interface Bound {
  readonly counter: string;
  readonly times: number;
  /** An ending; or `NEXT`, to go on as if the step had passed. By default, the run is out of rounds. */
  readonly otherwise?: string;
}

/** A chart that was drawn, which needs no building. */
export interface Drawing {
  readonly name?: string;
  chartNamed(name: string): Record<string, Json>;
}

/** The step that follows in the list, or the end. */
export const NEXT = '(next)';

export const ENDINGS = {
  done: 'done',
  failed: 'failed',
  declined: 'declined',
  stopped: 'stopped',
  outOfRounds: 'out-of-rounds',
  rolledBack: 'rolled-back',
  timedOut: 'timed-out',
} as const;
