import type { AnyActorLogic, AnyStateMachine, AnyStateNode } from 'xstate';
import { actorLogicOf, statesOf } from '../steps/chart.js';
import { stepDefinitionOf } from '../steps/inertStep.js';
import { setOwn } from '../values/json.js';
import { messageOf, quote } from '../values/text.js';
import type { Machines } from './Command.js';
import { Fault } from './Fault.js';
import { createLiveActor, kindOfLogic, type LiveActor, type LiveSnapshot, setActiveStates } from './internals.js';
import { followLinks } from './links.js';
import { actorAt } from './names.js';
import { childNodesOf } from './pendingWork.js';
import type { ActorNode, MachineNode, RunState } from './RunState.js';
import type { Notes, Session } from './Session.js';

/** A live actor, and the stored node that it stands for. */
export type Paired = readonly [LiveActor, ActorNode];

/**
 * Builds the live actor tree of a stored run, one actor at a time. XState's own restore reads the whole context,
 * takes data with the key `xstate$$type` for an actor, and passes in silence over a child that it cannot restore.
 */
export function restore(session: Session, machines: Machines, state: RunState): LiveActor {
  if (!state.root) throw new Error('The run has not started.');
  const pairs: Paired[] = [];

  function adopt(actor: LiveActor, node: ActorNode): LiveActor {
    const snapshot = actor.getSnapshot();
    if (snapshot.status === 'error' && node.kind !== 'logic' && !('status' in node))
      throw cannotRestore(messageOf(snapshot.error));
    if (node.kind === 'machine') putStates(snapshot, actor.logic as AnyStateMachine, node);
    pairs.push([actor, node]);

    const bundle = 'bundle' in node ? node.bundle : undefined;
    for (const [id, child] of childNodesOf(node)) {
      const { src, systemId, syncSnapshot } = child;
      const logic = bundle ? machines.pinned(bundle) : actorLogicOf(actor.logic as AnyStateMachine, `${src}`);
      if (!logic || !fitsLogic(child, logic)) throw cannotRestore(`it has no ${child.kind} named ${quote(`${src}`)}`);
      const options = { id, parent: actor, src, systemId, syncSnapshot, snapshot: bareSnapshot(child) };
      snapshot.children ??= {};
      setOwn(snapshot.children, id, adopt(createLiveActor(logic, options), child));
    }
    return actor;
  }

  const root = adopt(session.createRoot(machines.root, { snapshot: bareSnapshot(state.root) }), state.root);
  loadState(session, root, pairs, state);
  root.start();
  return root;
}

/** Gives a tree that stands its stored data and timers. They go in last, since they may hold actors from anywhere in it. */
export function loadState(session: Session, root: LiveActor, pairs: readonly Paired[], state: RunState): void {
  for (const [actor, node] of pairs) {
    takeNotes(session.notesOn(actor), node);
    fillIn(actor, node, root);
  }
  for (const stored of state.timers) {
    const [source, target] = [actorAt(root, stored.source), actorAt(root, stored.target)];
    if (!source || !target) throw cannotRestore(`the timer ${quote(stored.event.type)} has lost its actor`);
    session.timers.pending.push({ ...followLinks(stored, root, target), source, target, stored });
  }
}

function takeNotes(notes: Notes, node: ActorNode): void {
  notes.stored = node;
  if (node.kind === 'machine') notes.trail = node.trail;
  else if ('ticket' in node) {
    notes.ticket = node.ticket;
    notes.bundle = node.bundle;
  }
}

export function fitsLogic(node: ActorNode, logic: AnyActorLogic): boolean {
  const kind = kindOfLogic(logic);
  if (node.kind === 'machine') return kind === 'machine';
  if (node.kind === 'logic') return kind === 'data';
  const stepKind = kind === 'promise' ? 'effect' : stepDefinitionOf(logic)?.kind;
  return node.kind === 'ended' ? stepKind !== undefined : node.kind === stepKind;
}

/** What XState restores from. The states, data and children are put in afterwards. */
function bareSnapshot(node: ActorNode): unknown {
  if (node.kind === 'logic') return { ...(node.snapshot as object) };
  const status = ('status' in node && node.status) || 'active';
  return node.kind === 'machine' ? { status, value: {}, context: {}, children: {} } : { status };
}

/** XState would work the states out from their value, which changes their order, and would drop an empty history. */
function putStates(snapshot: LiveSnapshot, machine: AnyStateMachine, { states, history = {} }: MachineNode): void {
  const statesAt = (paths: readonly string[]): AnyStateNode[] => paths.map((path) => stateAt(machine, path));
  setActiveStates(snapshot, statesAt(states));
  snapshot.historyValue = Object.fromEntries(
    Object.entries(history).map(([path, paths]) => [stateAt(machine, path).id, statesAt(paths)]),
  );
}

function fillIn(actor: LiveActor, stored: ActorNode, root: LiveActor): void {
  const snapshot = actor.getSnapshot();
  const node = followLinks(stored, root, actor);
  if (node.kind === 'logic') {
    if (node.links) Object.assign(snapshot, node.snapshot);
  } else if ('ticket' in node) {
    snapshot.input = node.input;
  } else {
    if (node.kind === 'machine') snapshot.context = node.context;
    snapshot.output = node.output;
    snapshot.error = node.error;
  }
}

function stateAt(machine: AnyStateMachine, path: string): AnyStateNode {
  const state = statesOf(machine).get(path);
  if (!state) throw cannotRestore(`machine ${quote(machine.id)} has no state ${quote(path)}`);
  return state;
}

function cannotRestore(cause: string): Fault {
  return new Fault(
    'RestoreFailed',
    `The stored run does not fit its program: ${cause}. A program must build the same machine each time it is loaded.`,
  );
}
