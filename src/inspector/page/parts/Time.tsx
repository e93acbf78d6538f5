import type { VNode } from 'preact';
import { formatDuration } from '../../../telemetry/formatFigures.js';
import { useNow } from '../live/useNow.js';

/** How long ago, or how soon. With `bare`, only the length of that time. */
export function Time({ at, bare = false }: { at: string; bare?: boolean }): VNode {
  const ms = useNow() - Date.parse(at);
  // Seconds that tick in every row of a list would draw the eye from what matters.
  const length = formatDuration(Math.max(1000, Math.abs(ms))).replace(/\.\d|(?<=m) \d+s$/, '');
  const relative = Math.abs(ms) < 2000 ? 'just now' : ms < 0 ? `in ${length}` : `${length} ago`;
  return (
    <time dateTime={at} title={new Date(at).toLocaleString()}>
      {bare ? length : relative}
    </time>
  );
}
