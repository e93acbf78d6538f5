import type { DiagramEdge } from './Diagram.js';

/** The kind of arrow that stands for a transition on this event. Two states may be joined by several. */
export function edgeKindOf(event: string): DiagramEdge['kind'] {
  if (event === '') return 'always';
  const [, kind] = /^xstate\.(done|error|after)\b/.exec(event) ?? [];
  return kind === 'done' || kind === 'error' ? kind : kind ? 'delay' : 'event';
}
