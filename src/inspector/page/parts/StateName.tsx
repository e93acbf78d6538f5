import type { VNode } from 'preact';

/** Where there is no room, its beginning gives way: the end of a state's path says the most. */
export function StateName({ state }: { state?: string }): VNode {
  return (
    <code class="one-line" dir="rtl" title={state}>
      <bdi dir="ltr">{state}</bdi>
    </code>
  );
}
