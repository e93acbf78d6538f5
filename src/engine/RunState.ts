// Everything in this file is part of the stored format: see docs/storage.md.
import type { StepKind } from '../steps/inertStep.js';
import type { Json, JsonObject, JsonPath } from '../values/json.js';

/** All that the engine knows about a run. It is frozen JSON. */
export interface RunState {
  /** Absent when the program failed before it reached its first state. */
  readonly root?: MachineNode;
  /** The last step number given out. */
  readonly lastStep: number;
  /** The last id given to an actor, a piece of work or a timer. */
  readonly serial: number;
  /** In the order in which they will fire. */
  readonly timers: readonly Timer[];
  /** The outside events that an active state listens to, each with the schema of its data. */
  readonly awaited: JsonObject;
  /** Set when the run has ended. After a failure, the other fields hold the last good state. */
  readonly outcome?: Outcome;
}

export type Outcome = (
  | { readonly status: 'completed'; readonly summary: Json }
  | { readonly status: 'aborted'; readonly reason: string }
  | { readonly status: 'failed'; readonly type: string; readonly message: string }
) & {
  /** Steps that were still open when the machine ended. */
  readonly withdrawn?: readonly number[];
};

/** The ids of the actors on the way down from the root. */
export type ActorPath = readonly string[];

/** An actor held in data. It stands beside the data, not in it, so that no key an agent sends can be mistaken for one. */
export interface ActorLink {
  readonly at: JsonPath;
  /** The path of the actor, or only its id once it has left the tree. */
  readonly actor: ActorPath | string;
}

export type ActorNode = MachineNode | StepNode | LogicNode | EndedNode;

export interface NodeBase {
  readonly src?: string;
  readonly systemId?: string;
  readonly syncSnapshot?: boolean;
  readonly links?: readonly ActorLink[];
}

export interface MachineNode extends NodeBase {
  readonly kind: 'machine';
  /** Set on a child that has ended. */
  readonly status?: EndedStatus;
  /** The paths of the active states, in XState's own order, which decides among `always` transitions. */
  readonly states: readonly string[];
  readonly context: Json;
  readonly output?: Json;
  readonly error?: Json;
  readonly history?: Readonly<Record<string, readonly string[]>>;
  /** Which states were entered, and whose steps succeeded, the most recent last. `meta.requires` is held against it. */
  readonly trail: readonly string[];
  readonly children: Readonly<Record<string, ActorNode>>;
}

/** A step that is open. A plain `fromPromise` is stored as an effect. */
export interface StepNode extends NodeBase {
  readonly kind: StepKind;
  readonly options: JsonObject;
  readonly input?: Json;
  readonly ticket: Ticket;
  /** Of a `program` step, once its program is pinned: the bundle's hash, and the machine as the one child. */
  readonly bundle?: string;
  readonly children?: Readonly<Record<string, ActorNode>>;
}

/** What the engine notes about a step when it opens. */
export interface Ticket {
  readonly id: number;
  /** The state that invoked the step, after those of the machines above it: `reviewing/item-2/reading`. */
  readonly state: string;
  readonly at: number;
  /** Only what is asked of an agent or a person has a number. */
  readonly step?: number;
  readonly refusals?: number;
  readonly refusal?: string;
}

/** An actor such as `fromTransition`, whose snapshot is plain data. */
export interface LogicNode extends NodeBase {
  readonly kind: 'logic';
  readonly snapshot: Json;
}

type EndedStatus = 'done' | 'error' | 'stopped';

/** A step that has ended while its parent still holds it. */
export interface EndedNode extends NodeBase {
  readonly kind: 'ended';
  readonly status: EndedStatus;
  readonly output?: Json;
  readonly error?: Json;
}

export interface Timer {
  readonly id: number;
  /** The id by which the machine can cancel it. */
  readonly name?: string;
  readonly source: ActorPath;
  readonly target: ActorPath;
  readonly event: JsonObject & { readonly type: string };
  readonly due: number;
  readonly links?: readonly ActorLink[];
}

export const emptyState: RunState = { lastStep: 0, serial: 0, timers: [], awaited: {} };
