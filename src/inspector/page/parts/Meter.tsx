import type { VNode } from 'preact';
import type { Progress } from '../../api.js';

export function Meter({ progress: { current, of, label } }: { progress: Progress }): VNode {
  return (
    <span class="meter">
      <progress value={current} max={of} aria-label="Progress" />
      <span title={label}>{label ?? `${current} of ${of}`}</span>
    </span>
  );
}
