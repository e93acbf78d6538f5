import type { Edge, Graph } from './Graph.js';

/** The ways out of a node. One that is `back` is a loop's, and must be counted. */
export interface Ways<TEdge> {
  readonly on: readonly TEdge[];
  readonly back: readonly TEdge[];
  /** Whether the run may not end here, although no way leads on. */
  readonly mustReturn: boolean;
}

/** A detour, such as review → revise → review, leads back from its first edge on, and is no place to finish. */
export function findWays<TEdge extends Edge>(
  graph: Graph<TEdge>,
  isConditional: (edge: TEdge) => boolean,
): (node: string) => Ways<TEdge> {
  const isEnd = (node: string): boolean => {
    const back = graph.back(node);
    return graph.forward(node).length === 0 && back.length < 2 && back.every(isConditional);
  };
  const canEnd = (node: string): boolean => [...graph.reachedFrom(node)].some(isEnd);
  return (node) => {
    const [forward, back] = [graph.forward(node), graph.back(node)];
    const detours = forward.length > 1 && canEnd(node) ? forward.filter(({ to }) => !canEnd(to)) : [];
    return {
      on: forward.filter((edge) => !detours.includes(edge)),
      back: [...back, ...detours],
      // A circle with no way out must be left somewhere.
      mustReturn: forward.length === 0 && !isEnd(node) && back.some(({ to }) => canEnd(to)),
    };
  };
}
