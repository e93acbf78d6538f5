import type { Diagram, DiagramEdge, DiagramState } from './Diagram.js';

/** A state, or a marker inside one. */
export interface GraphNode {
  /** Letters and digits only. */
  readonly id: string;
  readonly role: 'state' | 'initial' | 'any' | 'again';
  /** Of a marker: the state that holds it. */
  readonly state: DiagramState;
  readonly parent?: GraphNode;
  readonly children: GraphNode[];
}

export interface GraphLink {
  readonly from: GraphNode;
  readonly to: GraphNode;
  /** The arrow from an initial marker has none. */
  readonly edge?: DiagramEdge;
}

export interface Graph {
  readonly root: GraphNode;
  readonly links: readonly GraphLink[];
}

export const markerText = { any: 'any state', again: 'start again' } as const;

/**
 * The boxes and arrows of a diagram. An arrow between a state and one inside it is hard to read, and the root has no
 * box, so a marker inside the outer state stands in for it.
 */
export function graphOf(diagram: Diagram): Graph {
  const byPath = new Map<string, GraphNode>();
  const links: GraphLink[] = [];

  function nodeOf(state: DiagramState, parent?: GraphNode): GraphNode {
    const node: GraphNode = { id: `s${byPath.size}`, role: 'state', state, parent, children: [] };
    byPath.set(state.path, node);
    node.children.push(...state.children.map((child) => nodeOf(child, node)));
    const first = state.initial === undefined ? undefined : byPath.get(state.initial);
    if (first && isInside(first, node)) links.push({ from: markerIn(node, 'initial'), to: first });
    return node;
  }

  const root = nodeOf(diagram.root);
  for (const edge of diagram.edges) {
    const [from, to] = [byPath.get(edge.source), byPath.get(edge.target)];
    if (!from || !to) continue;
    links.push({
      from: from === root || isInside(to, from) ? markerIn(from, 'any') : from,
      to: to === root || isInside(from, to) ? markerIn(to, 'again') : to,
      edge,
    });
  }
  return { root, links };
}

function markerIn(parent: GraphNode, role: GraphNode['role']): GraphNode {
  let marker = parent.children.find((child) => child.role === role);
  if (!marker) {
    marker = { id: `${parent.id}${role}`, role, state: parent.state, parent, children: [] };
    parent.children.splice(role === 'initial' ? 0 : parent.children.length, 0, marker);
  }
  return marker;
}

function isInside({ parent }: GraphNode, outer: GraphNode): boolean {
  return parent !== undefined && (parent === outer || isInside(parent, outer));
}
