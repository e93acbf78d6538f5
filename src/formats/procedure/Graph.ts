export interface Edge {
  readonly from: string;
  readonly to: string;
}

/** A source's steps and transitions, with the transitions that lead back told from those that lead on. */
export class Graph<TEdge extends Edge> {
  readonly #forward = new Map<string, TEdge[]>();
  readonly #back = new Map<string, TEdge[]>();

  /** `nodes` are in the source's order. An edge may also lead to an ending, which is no node. */
  constructor(
    readonly nodes: readonly string[],
    start: string,
    edges: readonly TEdge[],
  ) {
    // An edge leads back if it closes a circle. So those that surely lead on are laid first: the shortest ways from
    // the start, and then what follows the source's order.
    const [seen, shortest] = [new Set([start]), new Set<TEdge>()];
    for (const node of seen) {
      for (const edge of edges.filter(({ from }) => from === node)) {
        if (!seen.has(edge.to)) shortest.add(edge);
        seen.add(edge.to);
      }
    }
    const rank = (edge: TEdge): number =>
      shortest.has(edge) ? 0 : nodes.indexOf(edge.from) < nodes.indexOf(edge.to) ? 1 : 2;
    for (const edge of edges.toSorted((a, b) => rank(a) - rank(b))) {
      const side = this.reachedFrom(edge.to).has(edge.from) ? this.#back : this.#forward;
      side.set(edge.from, [...(side.get(edge.from) ?? []), edge]);
    }
    for (const list of this.#forward.values()) list.sort((a, b) => edges.indexOf(a) - edges.indexOf(b));
  }

  forward(node: string): readonly TEdge[] {
    return this.#forward.get(node) ?? [];
  }

  back(node: string): readonly TEdge[] {
    return this.#back.get(node) ?? [];
  }

  /** A node, and all that it leads on to. */
  reachedFrom(start: string): Set<string> {
    const reached = new Set([start]);
    for (const node of reached) for (const { to } of this.forward(node)) reached.add(to);
    return reached;
  }

  /**
   * Where a node leads on to several that must all be done, puts those branches one after another, ahead of what they
   * have in common. Gives the nodes where it did so.
   */
  serialise(isChoice: (edges: readonly TEdge[]) => boolean): string[] {
    const depth = (node: string): number => this.reachedFrom(node).size;
    const forks = this.nodes.filter((node) => this.forward(node).length > 1 && !isChoice(this.forward(node)));
    for (const fork of forks.toSorted((a, b) => depth(a) - depth(b))) {
      const edges = this.forward(fork);
      const isImplied = ({ to }: TEdge): boolean =>
        !this.nodes.includes(to) || edges.some((other) => other.to !== to && this.reachedFrom(other.to).has(to));
      const [first = edges[0], ...later] = edges.filter((edge) => !isImplied(edge));
      if (!first) continue;
      this.#forward.set(fork, [first]);
      for (const edge of later) this.#append(first.to, edge);
    }
    return forks;
  }

  /** Makes each way out of the branch that begins at `head` lead to the branch of `edge`. */
  #append(head: string, edge: TEdge): void {
    const later = this.reachedFrom(edge.to);
    const branch = [...this.reachedFrom(head)].filter((node) => !later.has(node) && this.nodes.includes(node));
    for (const node of branch) {
      const edges = this.forward(node).map((own) => (branch.includes(own.to) ? own : { ...own, to: edge.to }));
      this.#forward.set(node, edges.length > 0 ? edges : [{ ...edge, from: node }]);
    }
  }
}
