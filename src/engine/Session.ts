import type { AnyEventObject, AnyStateMachine, AnyStateNode, InspectedMicrostepEvent, InspectionEvent } from 'xstate';
import { isMachine, statePath } from '../steps/chart.js';
import { doneEventOf, errorEventOf } from '../steps/eventNames.js';
import { inertStep, stepDefinitionOf } from '../steps/inertStep.js';
import { limits } from '../values/limits.js';
import { quote } from '../values/text.js';
import type { TakenTransition } from './Command.js';
import { Fault } from './Fault.js';
import {
  type ActorOptions,
  childrenOf,
  createLiveActor,
  kindOfLogic,
  type LiveActor,
  type LiveSystem,
  live,
} from './internals.js';
import { invokingState, labelOf, ROOT_ID, within } from './names.js';
import { abortReason, holdingProgram, isProgramStep } from './programStep.js';
import type { ActorNode, RunState, Ticket } from './RunState.js';
import { type Entrance, type Listening, reportingEntries } from './reportingEntries.js';
import { TimerQueue } from './TimerQueue.js';
import { isMet, type Mark, withMark } from './trail.js';

/** What the engine keeps about an actor, beside XState's snapshot of it. */
export interface Notes {
  /** The node that the actor was restored from. */
  stored?: ActorNode;
  ticket?: Ticket;
  bundle?: string;
  trail?: readonly string[];
  microsteps?: number;
  /** Its `onDone` or `onError` went back to its own state without entering it again. */
  returnedWithoutReentry?: 'onDone' | 'onError';
}

const parkedPromise = inertStep({ kind: 'effect', options: {} });

/** The engine's hold on an XState actor system: it takes over all in XState that is not pure, or has no bound. */
export class Session {
  readonly timers: TimerQueue;
  transitions: TakenTransition[] = [];
  /** The time of the command. */
  now = 0;
  serial = 0;
  lastStep = 0;
  /** Kept here because XState would hand a thrown fault to the parent's `onError`. */
  fault: Fault | undefined;
  /** The state of each step that has failed, by its error, for the message when nothing handles it. */
  readonly failedSteps = new Map<unknown, string>();
  /** False while the tree is restored, when XState would repeat events such as `onSnapshot`, and afterwards. */
  isLive = false;
  #notes = new Map<LiveActor, Notes>();
  #events = 0;
  #restoredActors = 0;

  constructor(state: RunState) {
    this.timers = new TimerQueue(
      () => this.now,
      () => ++this.serial,
    );
    this.reset(state);
  }

  /** Forgets all that earlier commands left, for one that begins in `state`. */
  reset(state: RunState): void {
    this.serial = state.serial;
    this.lastStep = state.lastStep;
    this.timers.pending = [];
    this.transitions = [];
    if (this.failedSteps.size > 0) this.failedSteps.clear();
    this.#notes = new Map();
    this.#events = 0;
    this.#restoredActors = 0;
  }

  createRoot(machine: AnyStateMachine, options: Pick<ActorOptions, 'input' | 'snapshot'>): LiveActor {
    // XState announces an actor before it computes its state, which is the one chance to reach the system first.
    const inspect = ({ actorRef }: InspectionEvent): void => this.#takeOver(live(actorRef));
    const root = createLiveActor(machine, { ...options, id: ROOT_ID, inspect });
    // An error that nobody observes is thrown again from a timer, and would kill the process.
    root.subscribe({ error() {} });
    return root;
  }

  notesOn(actor: LiveActor): Notes {
    let notes = this.#notes.get(actor);
    if (!notes) {
      notes = {};
      this.#notes.set(actor, notes);
    }
    return notes;
  }

  #enter(actor: LiveActor, { path, requirements, unknownSource }: Entrance): void {
    // XState would keep an empty slot for it, and wait on that for ever.
    if (unknownSource !== undefined) {
      this.#stop(
        'InvalidStep',
        `State ${quote(within(actor, path))} invokes ${quote(unknownSource)}. Add it to setup({ actors }).`,
      );
    }
    const unmet = requirements.find((requirement) => !isMet(this.notesOn(actor).trail ?? [], requirement));
    if (unmet) {
      const since = unmet.since === undefined ? '' : ` since ${quote(unmet.since)} was last entered`;
      this.#stop(
        'RequirementNotMet',
        `State ${quote(within(actor, path))} requires the step of ${quote(unmet.step)} to have succeeded${since}, ` +
          'and it has not. Change the transition that goes round that step.',
      );
    }
    if (path) this.#mark(actor, 'entered', path);
  }

  #takeOver(root: LiveActor): void {
    const system: LiveSystem & Listening = root.system;
    const relay = system._relay;
    system.onEntrance = (actor, entrance) => this.#enter(actor, entrance);
    root.sessionId = ROOT_ID;
    // XState's own counter is shared by the whole process, so two processes would give one id to two children.
    system._bookId = () => (this.isLive ? `x:${++this.serial}` : `restored:${this.#restoredActors++}`);
    // XState never reads its register of actors, and would keep in it those that have left the tree.
    system._register = (sessionId) => sessionId;
    system._sendInspectionEvent = (event) => this.#observe(event);
    system._relay = (source, target, event) => {
      if (this.#admits(source, event)) relay(source, target, event);
    };
    Object.assign(system.scheduler, this.timers.scheduler);
    this.#adopt(root);
  }

  #observe(event: InspectionEvent): void {
    if (event.type === '@xstate.actor') this.#adopt(live(event.actorRef));
    else if (event.type === '@xstate.microstep') this.#microstep(event);
    else if (event.type === '@xstate.snapshot') this.notesOn(live(event.actorRef)).microsteps = 0;
  }

  /** Gives a new actor the logic that it runs under the engine. */
  #adopt(actor: LiveActor): void {
    // XState takes a number as an id, and files the child under its digits.
    if (typeof actor.id === 'number') Object.assign(actor, { id: `${actor.id}` });
    const kind = kindOfLogic(actor.logic);
    if (isMachine(actor.logic)) actor.logic = reportingEntries(actor.logic);
    else if (kind === 'promise') actor.logic = parkedPromise;
    else if (isProgramStep(actor)) actor.logic = holdingProgram(actor.logic);
    else if (kind === 'process') {
      this.#stop(
        'NotPersistable',
        `Actor ${quote(typeof actor.src === 'string' ? actor.src : actor.id)} is a fromCallback or an observable, ` +
          'which cannot outlive its process. Use an effect() for work that ends, or meta.events for events from outside.',
      );
    }
  }

  #admits(source: LiveActor | undefined, event: AnyEventObject): boolean {
    if (!this.isLive || this.fault) return false;
    if (++this.#events > limits.eventsPerTransition) {
      this.fault = new Fault(
        'Runaway',
        `Actors sent more than ${limits.eventsPerTransition} events in one transition, the last ${quote(event.type)}. ` +
          'Break the loop between them with a guard or a step.',
      );
      return false;
    }
    if (source?._parent && event.type === doneEventOf(source)) this.#noteSuccess(source, source._parent);
    if (source && event.type === errorEventOf(source) && stepDefinitionOf(source.logic)) {
      this.failedSteps.set(event.error, labelOf(source));
    }
    return true;
  }

  #noteSuccess(child: LiveActor, parent: LiveActor): void {
    const state = invokingState(child);
    const children = parent.getSnapshot().children ?? {};
    const isAside = (actor?: LiveActor): boolean => !!actor && stepDefinitionOf(actor.logic)?.counts === 'never';
    const isSettled = ({ id }: { id: string }): boolean => isAside(children[id]) || hasSucceeded(children[id]);
    if (!isAside(child) && state?.invoke.every(isSettled)) this.#mark(parent, 'succeeded', statePath(state));
  }

  #microstep({ actorRef, event, _transitions: taken }: InspectedMicrostepEvent): void {
    const actor = live(actorRef);
    const notes = this.notesOn(actor);
    notes.microsteps = (notes.microsteps ?? 0) + 1;
    if (notes.microsteps > limits.microsteps) {
      const state = taken[0] ? ` in state ${quote(within(actor, statePath(taken[0].source)))}` : '';
      this.#stop(
        'Runaway',
        `One transition took more than 1,000 microsteps${state}. ` +
          'Break the loop of `always` or raised events with a guard or a step.',
      );
    }
    for (const { source, target = [], reenter, eventType } of taken) {
      this.transitions.push({
        actor: labelOf(actor) || undefined,
        event: eventType,
        from: statePath(source),
        to: target.map(statePath),
      });
      if (!reenter && source.type === 'atomic' && target.includes(source)) this.#noteReturn(actor, source, event);
    }
  }

  #noteReturn(actor: LiveActor, state: AnyStateNode, event: AnyEventObject): void {
    const child = childrenOf(actor).find(({ id }) => id === event.actorId);
    if (child && state.invoke.length === 1 && invokingState(child) === state) {
      this.notesOn(child).returnedWithoutReentry = 'error' in event ? 'onError' : 'onDone';
    }
  }

  #mark(actor: LiveActor, mark: Mark, state: string): void {
    const notes = this.notesOn(actor);
    notes.trail = withMark(notes.trail ?? [], mark, state);
  }

  #stop(...fault: ConstructorParameters<typeof Fault>): never {
    this.fault ??= new Fault(...fault);
    throw this.fault;
  }
}

function hasSucceeded(actor: LiveActor | undefined): boolean {
  if (actor?.getSnapshot().status !== 'done' || abortReason(actor) !== undefined) return false;
  const counts = stepDefinitionOf(actor.logic)?.counts;
  return typeof counts !== 'function' || counts(actor.getSnapshot().output);
}
