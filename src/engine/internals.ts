// The parts of XState 5.33 that it does not publish. tests/engine/ notices when a new version changes one.
import {
  type AnyActorLogic,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type AnyStateNode,
  assign,
  createActor,
  type InspectionEvent,
} from 'xstate';
import { isMachine } from '../steps/chart.js';
import { RESOLVE, stepDefinitionOf } from '../steps/inertStep.js';

export interface LiveSnapshot {
  status: 'active' | 'done' | 'error' | 'stopped';
  output?: unknown;
  error?: unknown;
  input?: unknown;
  context?: unknown;
  children?: Record<string, LiveActor | undefined>;
  historyValue?: Record<string, AnyStateNode[]>;
  value?: AnyMachineSnapshot['value'];
  tags?: Set<string>;
  _nodes?: AnyStateNode[];
}

export interface LiveActor {
  readonly id: string;
  sessionId: string;
  readonly src: unknown;
  readonly systemId?: string;
  logic: AnyActorLogic;
  readonly system: LiveSystem;
  readonly _parent?: LiveActor;
  readonly _syncSnapshot?: boolean;
  /** Absent while a machine enters its first states, when getSnapshot() may throw. */
  readonly _snapshot?: LiveSnapshot;
  readonly _processingStatus: number;
  readonly observers: ReadonlySet<unknown>;
  readonly eventListeners: ReadonlyMap<string, unknown>;
  getSnapshot(): LiveSnapshot;
  getPersistedSnapshot(): unknown;
  send(event: AnyEventObject): void;
  start(): void;
  stop(): void;
  subscribe(observer: { error(): void }): void;
}

export interface Scheduler {
  schedule(source: LiveActor, target: LiveActor, event: AnyEventObject, delay: number, name?: string): void;
  cancel(source: LiveActor, name: string): void;
  cancelAll(source: LiveActor): void;
}

export interface LiveSystem {
  readonly scheduler: Scheduler;
  getAll(): Record<string, LiveActor>;
  _bookId(): string;
  _register(sessionId: string): string;
  _relay(source: LiveActor | undefined, target: LiveActor, event: AnyEventObject): void;
  _sendInspectionEvent(event: InspectionEvent): void;
}

export interface ActorOptions {
  readonly id: string;
  readonly parent?: LiveActor;
  readonly src?: string;
  readonly systemId?: string;
  readonly syncSnapshot?: boolean;
  readonly input?: unknown;
  readonly snapshot?: unknown;
  readonly inspect?: (event: InspectionEvent) => void;
}

export function createLiveActor(logic: AnyActorLogic, options: ActorOptions): LiveActor {
  return live(createActor(logic, options as object));
}

export function live(actorRef: object): LiveActor {
  return actorRef as LiveActor;
}

/** Known by its shape, since a test runner may give a program another build of XState than the engine has. */
export function isActor(value: object): value is LiveActor {
  return '_processingStatus' in value && 'getSnapshot' in value && typeof value.getSnapshot === 'function';
}

/** XState's `ProcessingStatus.Running`: started, and not stopped. */
const RUNNING = 1;

export function isRunning(actor: LiveActor): boolean {
  return actor._processingStatus === RUNNING && actor.getSnapshot().status === 'active';
}

/** Whether a program has called `subscribe` or `on`. The engine observes the root, and XState a child for `onSnapshot`. */
export function hasListeners({ observers, eventListeners, _parent, _syncSnapshot }: LiveActor): boolean {
  return eventListeners.size > 0 || observers.size !== (!_parent || _syncSnapshot ? 1 : 0);
}

export function activeStates(actor: LiveActor): readonly AnyStateNode[] {
  return actor._snapshot?._nodes ?? [];
}

const noChange = assign({}) as unknown as {
  resolve(scope: object, snapshot: LiveSnapshot, args: object, params: undefined, action: object): [LiveSnapshot];
};

/**
 * Sets a machine's states, with the value and tags that XState derives from them whenever it copies a snapshot. Only
 * its own way gives the same: after a transition to a parallel state's history, the list can have gaps that it fills.
 */
export function setActiveStates(snapshot: LiveSnapshot, states: AnyStateNode[]): void {
  snapshot._nodes = states;
  const [{ value, tags }] = noChange.resolve({}, snapshot, {}, undefined, noChange);
  Object.assign(snapshot, { value, tags });
}

export function childrenOf(actor: LiveActor): LiveActor[] {
  return Object.values(actor._snapshot?.children ?? {}).filter((child) => child !== undefined);
}

/** `process` is logic that does something by itself once started, such as `fromCallback`: no snapshot can hold it. */
export type LogicKind = 'machine' | 'step' | 'promise' | 'data' | 'process';

export function kindOfLogic(logic: AnyActorLogic): LogicKind {
  if (isMachine(logic)) return 'machine';
  if (stepDefinitionOf(logic)) return 'step';
  if (!logic.start) return 'data';
  // `fromPromise` leaves no mark on its logic, so it is known by what it does.
  try {
    return logic.transition({ status: 'active' }, { type: RESOLVE }, {} as never).status === 'done'
      ? 'promise'
      : 'process';
  } catch {
    return 'process';
  }
}
