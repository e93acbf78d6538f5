import { type ComponentChild, h, type VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { drawingOf } from '../../../analysis/export/svg/drawingOf.js';
import type { Layout } from '../../../analysis/export/svg/Layout.js';
import type { Part } from '../../../analysis/export/svg/Part.js';
import type { Scope, TransitionTally } from '../../api.js';
import { takenArrows } from './takenArrows.js';

interface Props {
  readonly layout: Layout;
  readonly scope: Scope;
  readonly tallies: readonly TransitionTally[];
  /** States that `check` has something to say about. */
  readonly flagged: ReadonlyMap<string, string>;
  readonly linkInto: (key: string) => string;
}

/** The same drawing as an exported picture's, with what a run has done marked on it. */
export function Drawing({ layout, scope, tallies, flagged, linkInto }: Props): VNode {
  const parts = useMemo(() => drawingOf(layout).map((part) => ({ part, inside: part.children.map(nodeOf) })), [layout]);
  const taken = useMemo(() => takenArrows(layout, tallies), [layout, tallies]);
  const [active, visited] = [new Set(scope.active), new Set(scope.visited)];
  for (const { edge } of taken.keys()) if (edge) visited.add(edge.source).add(edge.target);

  function marksOn({ attributes, arrow }: Part): string {
    const state = attributes['data-state'];
    if (typeof state === 'string') {
      const progress = active.has(state) ? 'is-active' : visited.has(state) ? 'is-visited' : 'is-ahead';
      return `${scope.phase ? progress : ''} ${flagged.has(state) ? `has-${flagged.get(state)}` : ''}`;
    }
    if (!arrow?.edge || !scope.phase) return '';
    return taken.has(arrow) ? `is-taken${taken.get(arrow)?.isLast ? ' is-last' : ''}` : 'is-ahead';
  }

  return (
    <>
      {parts.map(({ part, inside }) =>
        h(part.name, { ...part.attributes, class: `${part.attributes.class ?? ''} ${marksOn(part)}`.trim() }, inside),
      )}
      {layout.shapes.map(
        ({ role, state, x, y, width, height }) =>
          role === 'state' &&
          state.children.length === 0 &&
          active.has(state.path) && (
            <rect
              key={state.path}
              class={`halo of-${state.notes[0]?.kind}`}
              x={x - 4}
              y={y - 4}
              width={width + 8}
              height={height + 8}
              rx={state.type === 'atomic' ? 11 : 20}
            />
          ),
      )}
      {[...taken].map(
        ([{ label }, { count }]) =>
          label &&
          count > 1 && (
            <text key={`${label.x} ${label.y}`} class="times" x={label.x + label.width + 3} y={label.y + 4}>
              ×{count}
            </text>
          ),
      )}
      {layout.shapes.slice(1).flatMap(({ role, state, x, y, width, height }) =>
        scope.children
          .filter((child) => role === 'state' && child.state === state.path)
          .map(({ key, progress }, index) => (
            <a key={key} class="opener" href={linkInto(key)} aria-label={`Open ${key}`}>
              <g transform={`translate(${x + width - 50 - 68 * index} ${y + height - 7})`}>
                <rect width={64} height={20} rx={10} />
                <text x={32} y={14} text-anchor="middle">
                  {progress ? `${progress.current}/${progress.of}` : 'open'} ›
                </text>
              </g>
            </a>
          )),
      )}
    </>
  );
}

function nodeOf(part: Part | string): ComponentChild {
  return typeof part === 'string' ? part : h(part.name, { ...part.attributes }, part.children.map(nodeOf));
}
