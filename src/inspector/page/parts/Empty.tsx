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
