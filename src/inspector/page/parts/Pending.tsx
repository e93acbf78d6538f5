import type { VNode } from 'preact';
import { Empty } from './Empty.js';

/** For a view whose first answer has not come, or was a refusal. */
export function Pending({ problem }: { problem?: string }): VNode {
  if (problem === undefined) return <p class="loading">Loading…</p>;
  return (
    <Empty title="This cannot be shown">
      <p role="alert">{problem}</p>
    </Empty>
  );
}
