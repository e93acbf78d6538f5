import type { AnyStateMachine } from 'xstate';
import { isMachine, statePath } from '../steps/chart.js';
import { type StepDefinition, stepDefinitionOf } from '../steps/inertStep.js';
import { stepError } from '../steps/stepError.js';
import { isRecord, setOwn } from '../values/json.js';
import { UnstorableValue } from '../values/seal.js';
import { quote } from '../values/text.js';
import { stepProblem } from './checkStep.js';
import { Fault } from './Fault.js';
import { activeStates, type LiveActor } from './internals.js';
import { sealWithLinks } from './links.js';
import { invokingState, labelOf, leafLabels, pathOf } from './names.js';
import { isProgramStep } from './programStep.js';
import type { ActorNode, EndedNode, LogicNode, MachineNode, NodeBase, StepNode, Timer } from './RunState.js';
import type { Session } from './Session.js';

/**
 * Turns a live actor and all below it into stored nodes, and gives each new step its ticket. XState's own persisting
 * reads the whole context on each step, and takes data with the keys `sessionId`, `send` and `ref` for an actor.
 */
export function capture(session: Session, actor: LiveActor): ActorNode {
  const definition = stepDefinitionOf(actor.logic);
  const base = {
    src: typeof actor.src === 'string' ? actor.src : undefined,
    // An actor gives up its systemId when it ends, and XState refuses to restore two that claim the same.
    systemId: actor.getSnapshot().status === 'active' ? actor.systemId : undefined,
    syncSnapshot: actor._syncSnapshot || undefined,
  };
  try {
    if (isMachine(actor.logic)) return captureMachine(session, actor, actor.logic, base);
    const { stored } = session.notesOn(actor);
    if (!definition) {
      const snapshot = { ...(actor.getPersistedSnapshot() as object), ...ending(actor) };
      return sealWithLinks<LogicNode>({ kind: 'logic', ...base, snapshot }, stored);
    }
    if (actor.getSnapshot().status === 'active') return captureStep(session, actor, definition, base);
    return sealWithLinks<EndedNode>({ kind: 'ended', ...base, ...ending(actor) }, stored);
  } catch (error) {
    if (!(error instanceof UnstorableValue)) throw error;
    throw new Fault('NotPersistable', `In state ${quote(leafLabels(actor)[0] ?? labelOf(actor))}, ${error.message}`);
  }
}

function captureMachine(session: Session, actor: LiveActor, machine: AnyStateMachine, base: NodeBase): MachineNode {
  const { status, context, historyValue = {} } = actor.getSnapshot();
  const { stored, trail = [] } = session.notesOn(actor);
  const history = Object.entries(historyValue).map(([id, states]) => [
    statePath(stateWithId(machine, id)),
    states.map(statePath),
  ]);
  const node = sealWithLinks<Omit<MachineNode, 'children'>>(
    {
      kind: 'machine',
      ...base,
      states: activeStates(actor).map(statePath),
      context,
      history: history.length > 0 ? Object.fromEntries(history) : undefined,
      trail,
      ...(status !== 'active' && ending(actor)),
    },
    stored,
  );
  return Object.freeze({
    ...node,
    children: status === 'active' ? captureChildren(session, actor) : Object.freeze({}),
  });
}

function stateWithId(machine: AnyStateMachine, id: string): AnyStateMachine['root'] {
  // getStateNodeById splits an id at its dots, and so fails in a machine whose own id has one.
  return (machine as unknown as { idMap: Map<string, AnyStateMachine['root']> }).idMap.get(id) ?? machine.root;
}

function captureStep(session: Session, actor: LiveActor, definition: StepDefinition, base: NodeBase): StepNode {
  const { kind } = definition;
  const { input } = actor.getSnapshot();
  const options = optionsOf(definition, input);
  const notes = session.notesOn(actor);
  const isNew = notes.ticket === undefined;
  notes.ticket ??= {
    id: ++session.serial,
    state: labelOf(actor),
    at: session.now,
    step: kind === 'instruction' || kind === 'approval' ? ++session.lastStep : undefined,
  };
  const { stored, ticket, bundle } = notes;
  const node = sealWithLinks<StepNode>({ kind, ...base, options, input, ticket, bundle }, stored);
  const problem = isNew ? stepProblem(node) : undefined;
  if (problem) throw new Fault('InvalidStep', `The ${kind} in state ${quote(ticket.state)} ${problem}`);
  return bundle ? Object.freeze({ ...node, children: captureChildren(session, actor) }) : node;
}

function optionsOf({ options, optionsInInput }: StepDefinition, input: unknown): object {
  if (!optionsInInput?.length || !isRecord(input)) return options;
  return { ...options, ...Object.fromEntries(optionsInInput.map((key) => [key, input[key]])) };
}

function captureChildren(session: Session, actor: LiveActor): Readonly<Record<string, ActorNode>> {
  const nodes: Record<string, ActorNode> = {};
  for (const [id, child] of Object.entries(actor.getSnapshot().children ?? {})) {
    if (!child)
      throw new Fault(
        'InvalidStep',
        `The child ${quote(id)} is spawned from an unknown src. Add it to setup({ actors }).`,
      );
    if (!isProgramStep(actor)) checkChild(session, actor, id, child);
    setOwn(nodes, id, capture(session, child));
  }
  return Object.freeze(nodes);
}

function checkChild(session: Session, parent: LiveActor, id: string, child: LiveActor): void {
  const refuse = (problem: string): Fault =>
    new Fault('NotPersistable', `In state ${quote(leafLabels(parent).join(', '))}, ${problem}`);
  if (typeof child.src !== 'string') {
    throw refuse(
      'actor logic is spawned inline, so it cannot be found again. Name it in setup({ actors }), and spawn it by that name.',
    );
  }
  if (id !== child.id) {
    throw refuse(`spawnChild(${quote(child.src)}) has no id, so each child would replace the last. Give it { id }.`);
  }
  const returned = session.notesOn(child).returnedWithoutReentry;
  if (returned && invokingState(child)) {
    throw new Fault(
      'Stalled',
      `The program stalled in state ${quote(labelOf(child))}: its ${returned} returns to the same state, ` +
        'so no new step starts. Add `reenter: true` to that transition.',
    );
  }
}

function ending(actor: LiveActor): { status: string; output: unknown; error: unknown } {
  const { status, output, error } = actor.getSnapshot();
  return { status, output, error: status === 'error' ? stepError(error) : undefined };
}

/** The timers that can still reach their target, in the order in which they will fire. */
export function captureTimers(session: Session): Timer[] {
  const timers = session.timers.pending.flatMap(({ stored, id, name, event, due, ...actors }) => {
    const [source, target] = [pathOf(actors.source), pathOf(actors.target)];
    if (!source || !target || actors.target.getSnapshot().status !== 'active') return [];
    try {
      return [
        stored && !stored.links ? stored : sealWithLinks<Timer>({ id, name, source, target, event, due }, stored),
      ];
    } catch (error) {
      if (!(error instanceof UnstorableValue)) throw error;
      throw new Fault('NotPersistable', `In the delayed event ${quote(event.type)}, ${error.message}`);
    }
  });
  return timers.sort((a, b) => a.due - b.due || a.id - b.id);
}
