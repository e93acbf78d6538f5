import type { VNode } from 'preact';
import type { RunLine } from '../../api.js';

/** In the order in which a filter offers them. `person` and `closed` stand before a run's own status. */
export const standings = {
  person: 'Needs you',
  awaiting_result: 'With the agent',
  running: 'Running',
  waiting: 'Waiting',
  completed: 'Completed',
  aborted: 'Aborted',
  failed: 'Failed',
  closed: 'Closed',
} as const;

export function StatusBadge({
  run,
}: {
  run: Pick<RunLine, 'status' | 'closed' | 'awaitsPerson' | 'isStopped'>;
}): VNode {
  if (run.isStopped && !run.closed && !run.awaitsPerson) return <span class="badge is-aborted">Stopped</span>;
  const standing = run.closed ? 'closed' : run.awaitsPerson ? 'person' : run.status;
  return <span class={`badge is-${standing}`}>{standings[standing] ?? standing}</span>;
}
