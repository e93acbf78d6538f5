import type { ComponentChildren, VNode } from 'preact';

/** Stands where something would be, and says what to do about that. */
export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** For a view whose first answer has not come, or was a refusal. */
export function Pending({ problem, title = 'This cannot be shown' }: { problem?: string; title?: string }): VNode {
  if (problem === undefined) return <p class="loading">Loading…</p>;
  return (
    <Empty title={title}>
      <p role="alert">{problem}</p>
    </Empty>
  );
}
