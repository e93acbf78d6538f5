import { withLinksMoved } from '../engine/links.js';
import { allNodes, type Work } from '../engine/pendingWork.js';
import { PROGRAM_ID } from '../engine/programStep.js';
import type { ActorNode, ActorPath, MachineNode, RunState, StepNode, Timer } from '../engine/RunState.js';
import { deepFreeze } from '../values/json.js';
import { forged } from './forged.js';

/**
 * What one program has of a run: its actors and timers, without those of the programs above and below it.
 * A program is shown only its part, and can change no other.
 */
export class Part {
  readonly #run: RunState;
  /** The `program` steps that this program has running. */
  readonly #inner: readonly Work[];

  /** `step` is the `program` step that the part is below. The run's own program has none. */
  constructor(
    run: RunState,
    readonly step?: Work,
  ) {
    this.#run = run;
    this.#inner = runningSteps(run).filter(({ path }) => stepAbove(run, path)?.node === step?.node);
  }

  static holding(run: RunState, path: ActorPath): Part {
    return new Part(run, stepAbove(run, path));
  }

  /** The part as a run of its own. A nested one hangs below the holder of `machinesOfPart`. */
  cut(): RunState {
    const { step } = this;
    const run = this.#run;
    if (!step && this.#inner.length === 0) return run;
    const inner = new Set<ActorNode>(this.#inner.map(({ node }) => node));
    const emptied = (node: ActorNode): ActorNode => {
      if (!inner.has(node)) return withChildren(node, emptied);
      const { bundle: _, children: __, ...unpinned } = node as StepNode;
      return unpinned;
    };
    // The engine names an actor that no state invokes by its id, so the names in the part come out as in the run.
    const inward = (path: ActorPath): ActorPath =>
      !step ? path : startsWith(path, step.path) ? [step.node.ticket.state, ...path.slice(step.path.length)] : [];
    const root = step
      ? held(withLinksMoved(withChildren(step.node, emptied), inward))
      : emptied(run.root as MachineNode);
    const timers = run.timers.filter((timer) => this.#owns(timer)).map((timer) => moved(timer, inward));
    return deepFreeze({ ...run, root: root as MachineNode, timers });
  }

  /** The run, with this part as it has become. The events that it awaits are left to be worked out. */
  join(part: RunState): RunState {
    const { step } = this;
    const run = this.#run;
    if (!step && this.#inner.length === 0) return part;
    const outward = (path: ActorPath): ActorPath => (step ? [...step.path, ...path.slice(1)] : path);
    const kept: Work[] = [];
    const refilled = (node: ActorNode, path: ActorPath): ActorNode => {
      const old = this.#inner.find((work) => 'ticket' in node && node.ticket.id === work.node.ticket.id);
      if (!old) return withChildren(node, (child, id) => refilled(child, [...path, id]));
      if (path.length !== old.path.length || !startsWith(path, old.path)) throw forged('an open program has moved');
      kept.push(old);
      return old.node;
    };

    const own = part.timers.map((timer) => moved(timer, outward));
    if (!own.every((timer) => this.#owns(timer) && this.#isOutsideInner(timer.target)))
      throw forged('a timer is astray');
    const top = step ? [...step.path, PROGRAM_ID] : [];
    const root = step
      ? replacedAt(run.root as ActorNode, top, refilled(withLinksMoved(machineIn(part), outward), top))
      : refilled(part.root as ActorNode, top);
    const others = run.timers.filter(
      ({ source }) => kept.some((inner) => isBelow(source, inner)) || (step && !isBelow(source, step)),
    );
    return deepFreeze({
      ...part,
      root: root as MachineNode,
      timers: [...others, ...own].sort((a, b) => a.due - b.due || a.id - b.id),
    });
  }

  /** The run when this nested part has ended, just before its step is told. */
  leave({ serial, lastStep }: RunState): RunState {
    return Object.freeze({ ...this.#run, serial, lastStep });
  }

  #owns({ source }: Timer): boolean {
    return (!this.step || isBelow(source, this.step)) && this.#isOutsideInner(source);
  }

  #isOutsideInner(path: ActorPath): boolean {
    return !this.#inner.some((step) => isBelow(path, step));
  }
}

export function runningSteps(run: RunState): Work[] {
  return allNodes(run).filter((placed): placed is Work => 'ticket' in placed.node && placed.node.bundle !== undefined);
}

/** The run, with a bundle named in a `program` step whose machine is yet to come. */
export function withPinned(run: RunState, { node, path }: Work, bundle: string): RunState {
  return deepFreeze({ ...run, root: replacedAt(run.root as ActorNode, path, { ...node, bundle }) as MachineNode });
}

function stepAbove(run: RunState, path: ActorPath): Work | undefined {
  return runningSteps(run).findLast((step) => isBelow(path, step));
}

function held(node: ActorNode): MachineNode {
  const { kind, options, input = null, ticket, bundle, children } = node as StepNode;
  // The params are in the command that starts the program. Here they could hold actors of the program above.
  const step = {
    kind,
    src: 'step',
    options,
    input: { name: Object(input).name },
    ticket,
    ...(children && { bundle, children }),
  };
  return { kind: 'machine', states: ['', 'holding'], context: {}, trail: [], children: { [ticket.state]: step } };
}

function machineIn({ root }: RunState): MachineNode {
  const [step] = Object.values(root?.children ?? {});
  const machine = step && 'ticket' in step ? step.children?.[PROGRAM_ID] : undefined;
  if (machine?.kind !== 'machine') throw forged('it has no machine');
  return machine;
}

function moved(timer: Timer, move: (path: ActorPath) => ActorPath): Timer {
  return { ...withLinksMoved(timer, move), source: move(timer.source), target: move(timer.target) };
}

function withChildren(node: ActorNode, change: (child: ActorNode, id: string) => ActorNode): ActorNode {
  if (!('children' in node) || !node.children) return node;
  return {
    ...node,
    children: Object.fromEntries(Object.entries(node.children).map(([id, child]) => [id, change(child, id)])),
  };
}

function replacedAt(node: ActorNode, [id, ...rest]: ActorPath, replacement: ActorNode): ActorNode {
  if (id === undefined) return replacement;
  const { children = {} } = node as StepNode;
  return {
    ...node,
    children: { ...children, [id]: replacedAt(children[id] as ActorNode, rest, replacement) },
  } as ActorNode;
}

/** Whether an actor belongs to the program that a `program` step runs. */
function isBelow(path: ActorPath, step: Work): boolean {
  return startsWith(path, [...step.path, PROGRAM_ID]);
}

function startsWith(path: ActorPath, start: ActorPath): boolean {
  return start.every((id, index) => path[index] === id);
}
