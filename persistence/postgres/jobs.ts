import { createHash } from 'node:crypto';
import type { RunnerOptions } from 'graphile-worker';

/** The application_name of a worker's connections to the queue. */
export const QUEUE_CLIENT = 'stepchart queue';

/** Any worker takes this task. sql/002-writes.sql queues it. */
export const TIMER_TASK = 'timer';

/** Only the workers of one workspace take this one. A task's name is at most 128 characters long. */
export function workTask(workspace: string): string {
  return `work:${createHash('sha256').update(workspace).digest('hex').slice(0, 32)}`;
}

/** graphile-worker, set to keep to its own schema, and to leave this process's signals and output alone. */
export async function loadQueue(): Promise<{ library: typeof import('graphile-worker'); options: RunnerOptions }> {
  const library = await import('graphile-worker');
  const logger = new library.Logger(() => () => {});
  return { library, options: { schema: 'stepchart_queue', noHandleSignals: true, logger } };
}
