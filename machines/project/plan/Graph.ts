interface Node {
  readonly id: string;
  readonly dependsOn: readonly string[];
}

/** Jobs in an order in which they can be done. Sets of them are bit masks over that order. */
export class Graph<TNode extends Node> {
  /** Without those in or behind a cycle, and without a second job of one id. */
  readonly order: TNode[] = [];
  readonly needs: number[][] = [];
  /** Each job's own bit, with those of all that it needs at any distance. */
  readonly upstream: bigint[] = [];
  /** Each job's own bit, with those of all that need it. */
  readonly downstream: bigint[];
  /** The ids along each cycle. */
  readonly cycles: string[][] = [];

  constructor(nodes: readonly TNode[]) {
    const byId = new Map(nodes.map((node) => [node.id, node]));
    const places = new Map<string, number | undefined>();
    const trail = new Set<string>();
    const visit = (node: TNode): number | undefined => {
      if (trail.has(node.id)) this.cycles.push([...trail, node.id].slice([...trail].indexOf(node.id)));
      if (trail.has(node.id) || places.has(node.id)) return places.get(node.id);
      trail.add(node.id);
      const needs = node.dependsOn.flatMap((id) => byId.get(id) ?? []).map(visit);
      trail.delete(node.id);
      places.set(node.id, needs.every((need) => need !== undefined) ? this.#add(node, needs) : undefined);
      return places.get(node.id);
    };
    for (const node of byId.values()) visit(node);

    this.downstream = this.order.map((_, place) => bitOf(place));
    for (const [place, needs] of [...this.needs.entries()].reverse()) {
      for (const need of needs) this.downstream[need] = unionOf(this.downstream, [need, place]);
    }
  }

  #add(node: TNode, needs: number[]): number {
    const place = this.order.push(node) - 1;
    this.needs.push(needs);
    this.upstream.push(bitOf(place) | unionOf(this.upstream, needs));
    return place;
  }
}

export function bitOf(place: number): bigint {
  return 1n << BigInt(place);
}

function unionOf(masks: readonly bigint[], places: readonly number[]): bigint {
  return places.reduce((union, place) => union | (masks[place] ?? 0n), 0n);
}
