import type { VNode } from 'preact';

/** Why what a person just tried did not work, if it did not. */
export function Alert({ problem }: { problem?: string }): VNode | null {
  return problem ? (
    <p class="problem" role="alert">
      {problem}
    </p>
  ) : null;
}
