import { chartTraitsOf } from '../steps/chart.js';
import type { Json } from '../values/json.js';
import { cloneJson } from '../values/json.js';
import { StepchartError } from '../values/StepchartError.js';
import { seal, UnstorableValue } from '../values/seal.js';
import { quote, quoteAll } from '../values/text.js';
import type { Command, Machines, TakenTransition } from './Command.js';
import { capture, captureTimers } from './capture.js';
import { type Delivery, deliver } from './deliver.js';
import { describeFailure, type Origin } from './describeFailure.js';
import { Fault } from './Fault.js';
import type { LiveActor } from './internals.js';
import { awaitedEvents } from './outsideEvents.js';
import { allNodes, leafStates, pendingWork } from './pendingWork.js';
import { abortReason } from './programStep.js';
import type { MachineNode, Outcome, RunState } from './RunState.js';
import { restore } from './restore.js';
import { type KeptActors, reuse } from './reuse.js';
import { Session } from './Session.js';

export interface Stepped {
  readonly state: RunState;
  readonly transitions: readonly TakenTransition[];
  /** Why the command's result was refused. */
  readonly refusal?: string;
}

/**
 * Applies one command to a run. It is pure and synchronous: the same arguments give the same bytes.
 * A mistake in the program fails the run. Only a command that is itself refused throws, as a StepchartError.
 * With `kept`, it leaves its actors there for the next command, and uses those of the last. That only saves time.
 */
export function step(machines: Machines, state: RunState, command: Command, now: number, kept?: KeptActors): Stepped {
  const isReturning = kept?.has(state);
  const reused = kept && reuse(kept, machines.root, state);
  const session = reused?.session ?? new Session(state);
  session.now = now;
  let delivery: Delivery = {};
  try {
    let root: LiveActor;
    if (command.type === 'start') {
      session.isLive = true;
      root = session.createRoot(machines.root, { input: cloneJson(command.params) });
      root.start();
    } else {
      root = reused?.root ?? restore(session, machines, state);
      session.isLive = true;
      delivery = deliver({ session, machines, root, state }, command);
    }
    if (session.fault) throw session.fault;
    if (root.getSnapshot().status === 'error') throw root.getSnapshot().error;

    const { refusal, abort } = delivery;
    if (abort !== undefined) return { ...end(state, { status: 'aborted', reason: abort }), refusal };
    const next = stateAfter(session, root, state, 'step' in command ? command.step : undefined);
    if (!next.outcome) kept?.set(next, isReturning ? { session, root, machine: machines.root } : null);
    return { state: next, transitions: session.transitions, refusal };
  } catch (error) {
    if (error instanceof StepchartError) throw error;
    const origin = { step: session.failedSteps.get(error), place: machines.locate?.(error) };
    return { ...fail(state, error, origin), refusal: delivery.refusal };
  } finally {
    session.isLive = false;
  }
}

/** Restores a run and stores it again, so that it holds the options and events that `machines` declare. May throw. */
export function refresh(machines: Machines, state: RunState, now: number): RunState {
  const session = new Session(state);
  session.now = now;
  return stateAfter(session, restore(session, machines, state), state, undefined);
}

/** Ends a run on an error, keeping its last good state. */
export function fail(state: RunState, error: unknown, origin: Origin = {}): Stepped {
  return end(state, { status: 'failed', ...describeFailure(error, origin) });
}

/** Ends a run where it stands, without asking its machine. */
export function end(state: RunState, outcome: Outcome): Stepped {
  return { state: Object.freeze({ ...state, outcome: Object.freeze(outcome) }), transitions: [] };
}

function stateAfter(session: Session, root: LiveActor, before: RunState, answered: number | undefined): RunState {
  const node = capture(session, root) as MachineNode;
  const { lastStep, serial } = session;
  const timers = Object.freeze(captureTimers(session));
  const state: RunState = { root: node, lastStep, serial, timers, awaited: sealEvents(root, before) };
  if (root.getSnapshot().status !== 'active') {
    return Object.freeze({ ...state, outcome: outcomeOf(root, node.output, before, answered) });
  }
  if (pendingWork(state).length === 0 && timers.length === 0 && Object.keys(state.awaited).length === 0) {
    const ended = Object.values(node.children).map(({ src }) => `${src}`);
    if (!chartTraitsOf(root.logic)?.mayRest(ended)) throw stalled(state);
  }
  return Object.freeze(state);
}

function sealEvents(root: LiveActor, before: RunState): RunState['awaited'] {
  try {
    return seal(awaitedEvents(root), before.awaited) as RunState['awaited'];
  } catch (error) {
    throw error instanceof UnstorableValue ? new Fault('NotPersistable', `In meta.events, ${error.message}`) : error;
  }
}

function outcomeOf(root: LiveActor, output: Json | undefined, before: RunState, answered: number | undefined): Outcome {
  const reason = abortReason(root);
  return Object.freeze({
    ...(reason === undefined ? { status: 'completed', summary: output ?? {} } : { status: 'aborted', reason }),
    ...withdrawnBy(before, answered),
  });
}

/** The steps that a machine's end takes back. */
export function withdrawnBy(before: RunState, answered: number | undefined): Pick<Outcome, 'withdrawn'> {
  const withdrawn = pendingWork(before).flatMap(({ node: { ticket } }) =>
    ticket.step === undefined || ticket.step === answered ? [] : [ticket.step],
  );
  return withdrawn.length > 0 ? { withdrawn } : {};
}

function stalled(state: RunState): Fault {
  const inChildren = allNodes(state).flatMap(({ node }) =>
    node.kind === 'machine' && node.src && !node.status
      ? [`, and ${quote(node.src)} in ${quoteAll(leafStates({ ...state, root: node }))}`]
      : [],
  );
  return new Fault(
    'Stalled',
    `The program stalled in state ${quoteAll(leafStates(state))}${inChildren.slice(0, 3).join('')}: ` +
      'no step is open, no timer is set and no event in meta.events is awaited, so nothing can move it. ' +
      "Give the state an onDone whose guard passes, a step (`reenter: true` starts its own again), or `type: 'final'`.",
  );
}
