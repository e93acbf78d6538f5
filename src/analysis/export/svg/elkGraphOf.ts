import type { ElkExtendedEdge, ElkNode, LayoutOptions } from 'elkjs';
import { type Graph, type GraphLink, type GraphNode, markerText } from '../diagram/graphOf.js';
import { labelBlock, stateBlock, type TextBlock } from './TextBlock.js';

export const PADDING = { x: 16, y: 10 };
const MARGIN = 20;
const DOT = 14;

// Elk does not hand these down, so every state with children needs them.
const LAYERED = {
  'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
  'elk.layered.spacing.nodeNodeBetweenLayers': '22',
  'elk.layered.spacing.edgeNodeBetweenLayers': '16',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '10',
  'elk.spacing.nodeNode': '28',
  'elk.spacing.edgeNode': '18',
  'elk.spacing.edgeEdge': '14',
  'elk.spacing.edgeLabel': '4',
  'elk.spacing.nodeSelfLoop': '22',
};

// The neatest placement takes minutes on a large chart, and then overflows the stack.
const MOST_LINKS_PLACED_NEATLY = 32;
const QUICK = { ...LAYERED, 'elk.layered.nodePlacement.strategy': 'BRANDES_KOEPF', 'elk.layered.thoroughness': '1' };

export function textOf({ role, state }: GraphNode): TextBlock {
  return role === 'state' ? stateBlock(state) : labelBlock(role === 'initial' ? '' : markerText[role]);
}

/** Elk's input. An edge's id is the index of its link. */
export function elkGraphOf({ root, links }: Graph, indent = 0): ElkNode {
  const graph = containerOf(root, links.length > MOST_LINKS_PLACED_NEATLY ? QUICK : LAYERED, MARGIN + indent);
  return {
    ...graph,
    edges: links.map(edgeOf),
    layoutOptions: {
      ...graph.layoutOptions,
      'elk.algorithm': 'layered',
      'elk.direction': 'DOWN',
      'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
      'elk.json.shapeCoords': 'ROOT',
      'elk.json.edgeCoords': 'ROOT',
    },
  };
}

function nodeOf(node: GraphNode, options: LayoutOptions): ElkNode {
  if (node.children.length > 0) return containerOf(node, options);
  const { id, role } = node;
  const { width, height } = textOf(node);
  if (role === 'initial') return { id, width: DOT, height: DOT };
  if (role !== 'state') return { id, width: width + 2 * PADDING.x, height: height + PADDING.y };
  return { id, width: Math.max(width + 2 * PADDING.x, 96), height: height + 2 * PADDING.y };
}

function containerOf(node: GraphNode, options: LayoutOptions, side = MARGIN): ElkNode {
  const { width, height } = textOf(node);
  const top = height + PADDING.y + MARGIN;
  return {
    id: node.id,
    children: node.children.map((child) => nodeOf(child, options)),
    layoutOptions: {
      ...options,
      'elk.padding': `[top=${top},left=${side},bottom=${MARGIN},right=${side}]`,
      // Elk lays out from left to right and then turns the result, but does not turn this size beforehand.
      ...(node.parent && {
        'elk.nodeSize.constraints': 'MINIMUM_SIZE',
        'elk.nodeSize.minimum': `(${top},${width + 2 * PADDING.x})`,
      }),
    },
  };
}

function edgeOf({ from, to, edge }: GraphLink, index: number): ElkExtendedEdge {
  const ends = { id: String(index), sources: [from.id], targets: [to.id] };
  if (!edge)
    return {
      ...ends,
      layoutOptions: { 'elk.layered.priority.straightness': '10', 'elk.layered.priority.shortness': '10' },
    };
  const { width, height } = labelBlock(edge.label);
  const layoutOptions = { 'elk.edgeLabels.inline': String(from !== to) };
  // Elk passes over a label that has no text.
  return { ...ends, labels: [{ text: 'label', width: width + 8, height: height + 2, layoutOptions }] };
}
