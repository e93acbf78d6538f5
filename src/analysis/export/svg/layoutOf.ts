import elkjs, { type ElkExtendedEdge, type ElkNode, type ElkShape } from 'elkjs';
import type { Diagram } from '../diagram/Diagram.js';
import { type GraphLink, type GraphNode, graphOf } from '../diagram/graphOf.js';
import { elkGraphOf, PADDING, textOf } from './elkGraphOf.js';
import type { Arrow, Box, Layout, PlacedText, Point, Shape } from './Layout.js';
import { labelBlock, type TextBlock } from './TextBlock.js';

const CLEARANCE = 6;
const LARGEST_JOG = 6;

export async function layoutOf(diagram: Diagram): Promise<Layout> {
  const graph = graphOf(diagram);
  const title = textOf(graph.root);
  const elk = new elkjs.default();
  let placed: ElkNode = await elk.layout(elkGraphOf(graph));
  // Under a wider title, the states belong in the middle.
  const spare = title.width + 2 * PADDING.x - boxOf(placed).width;
  if (spare > 0) placed = await elk.layout(elkGraphOf(graph, spare / 2));
  const arrows = graph.links.map((link, index) => arrowOf(link, placed.edges?.[index]));

  function shapesOf(node: GraphNode, result: ElkNode | undefined): Shape[] {
    const { role, state, parent, children } = node;
    const box = boxOf(result);
    const block = textOf(node);
    const text = children.length > 0 || !parent ? heading(block, box, arrows) : centred(block, box);
    return [
      { ...box, role, state, isRegion: parent?.state.type === 'parallel', text },
      ...children.flatMap((child, index) => shapesOf(child, result?.children?.[index])),
    ];
  }

  return {
    width: Math.ceil(Math.max(boxOf(placed).width, title.width + 2 * PADDING.x)),
    height: Math.ceil(Math.max(boxOf(placed).height, title.height + 2 * PADDING.y)),
    shapes: shapesOf(graph.root, placed),
    arrows,
  };
}

function arrowOf({ edge }: GraphLink, result: ElkExtendedEdge | undefined): Arrow {
  const points = straightened(
    (result?.sections ?? []).flatMap(({ startPoint, bendPoints = [], endPoint }) => [
      startPoint,
      ...bendPoints,
      endPoint,
    ]),
  );
  return edge ? { points, edge, label: centred(labelBlock(edge.label), boxOf(result?.labels?.[0])) } : { points };
}

/** Elk rounds places, which leaves steps of a few pixels in lines that are meant to be straight. */
function straightened(points: readonly Point[]): Point[] {
  let column = Number.NEGATIVE_INFINITY;
  return points.map(({ x, y }) => {
    if (Math.abs(x - column) > LARGEST_JOG) column = x;
    return { x: column, y };
  });
}

function boxOf({ x = 0, y = 0, width = 0, height = 0 }: Omit<ElkShape, 'id'> = {}): Box {
  return { x, y, width, height };
}

function centred(block: TextBlock, { x, y, width, height }: Box): PlacedText {
  return { ...block, x: x + (width - block.width) / 2, y: y + (height - block.height) / 2 };
}

/** Arrows come in through the top of a state, so its heading takes the first gap between them that is wide enough. */
function heading(block: TextBlock, box: Box, arrows: readonly Arrow[]): PlacedText {
  const [left, y] = [box.x + PADDING.x, box.y + PADDING.y];
  const crossings = arrows.flatMap(({ points }) =>
    points.flatMap((point, index) => {
      const next = points[index + 1] ?? point;
      return Math.min(point.y, next.y) < y + block.height && Math.max(point.y, next.y) > y ? point.x : [];
    }),
  );
  const isFree = (x: number): boolean =>
    x >= left &&
    x + block.width <= box.x + box.width - CLEARANCE &&
    crossings.every((crossing) => crossing < x || crossing > x + block.width);
  const starts = [left, ...crossings.toSorted((a, b) => a - b).map((crossing) => crossing + CLEARANCE)];
  return { ...block, x: starts.find(isFree) ?? left, y };
}
