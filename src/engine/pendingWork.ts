import { fieldsOf, type Json, type JsonObject } from '../values/json.js';
import type { ActorNode, ActorPath, RunState, StepNode } from './RunState.js';

export interface Placed<TNode> {
  readonly node: TNode;
  readonly path: ActorPath;
  /** The bundle of the nearest `program` step above. Absent within the run's own program. */
  readonly bundle?: string;
  /** The `src` of each actor on the way down from that program's machine. */
  readonly sources: readonly string[];
}

export type Work = Placed<StepNode>;

export function childNodesOf(node: ActorNode): [id: string, child: ActorNode][] {
  return 'children' in node && node.children ? Object.entries(node.children) : [];
}

/** Every node of the stored actor tree, parents first. */
export function allNodes(state: RunState): Placed<ActorNode>[] {
  const found: Placed<ActorNode>[] = [];
  function visit(placed: Placed<ActorNode>): void {
    const { node, path, bundle, sources } = placed;
    found.push(placed);
    for (const [id, child] of childNodesOf(node)) {
      const below =
        'bundle' in node ? { bundle: node.bundle, sources: [] } : { bundle, sources: [...sources, `${child.src}`] };
      visit({ node: child, path: [...path, id], ...below });
    }
  }
  if (state.root) visit({ node: state.root, path: [], sources: [] });
  return found;
}

const workByState = new WeakMap<RunState, readonly Work[]>();

/** The open steps of a run, wherever they are in its tree: numbered ones by number, then effects by age. */
export function pendingWork(state: RunState): readonly Work[] {
  if (state.outcome) return [];
  let work = workByState.get(state);
  if (!work) {
    const rank = ({ node }: Work): number => node.ticket.step ?? state.lastStep + node.ticket.id;
    work = allNodes(state)
      .filter((placed): placed is Work => 'ticket' in placed.node && placed.node.bundle === undefined)
      .sort((a, b) => rank(a) - rank(b));
    workByState.set(state, work);
  }
  return work;
}

/** Work that Stepchart does itself: commands, effects, and the pinning of a `program` step's program. */
export function pendingEffects(state: RunState): Work[] {
  return pendingWork(state).filter(({ node }) => node.ticket.step === undefined);
}

export function openStep(state: RunState, step: number): Work | undefined {
  return pendingWork(state).find(({ node }) => node.ticket.step === step);
}

export function resultSchemaOf({ options, input }: StepNode): Json {
  return (input as JsonObject).schema ?? options.schema ?? {};
}

/** The bundles of the `program` steps that are running. */
export function nestedBundles(state: RunState): string[] {
  return allNodes(state).flatMap(({ node }) => ('bundle' in node && node.bundle) || []);
}

/** The innermost active states of the root machine. */
export function leafStates({ root }: RunState): string[] {
  const states = root?.states ?? [];
  return states.filter((state) => state && !states.some((other) => other.startsWith(`${state}.`)));
}

/** Whether a step that a restart cuts off ends as `interrupted`, and is not run again. */
export function runsOnlyOnce({ kind, input, options }: StepNode): boolean {
  return kind === 'command' && fieldsOf(input).check == null && !options.rerun;
}
