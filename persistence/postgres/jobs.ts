import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { parse } from 'node:path';
import type { RunnerOptions } from 'graphile-worker';

type Library = typeof import('graphile-worker');

/** The application_name of a worker's connections to the queue. */
export const QUEUE_CLIENT = 'stepchart queue';

/** Any worker takes this task. sql/002-writes.sql queues it. */
export const TIMER_TASK = 'timer';

/** Only the workers of one workspace take this one. A task's name is at most 128 characters long. */
export function workTask(workspace: string): string {
  return `work:${createHash('sha256').update(workspace).digest('hex').slice(0, 32)}`;
}

/** graphile-worker, set to keep to its own schema, and to leave this process's signals and output alone. */
export async function loadQueue(): Promise<{ library: Library; options: RunnerOptions }> {
  const library = requireQueue();
  const logger = new library.Logger(() => () => {});
  return { library, options: { schema: 'stepchart_queue', noHandleSignals: true, logger } };
}

/**
 * As it loads, it looks for its settings from the current folder upward: it would run a project's
 * graphile-worker.config.js, sandbox or not, and fail on a broken package.json. So it is told that it is at the root.
 */
function requireQueue(): Library {
  const { cwd } = process;
  process.cwd = () => parse(process.execPath).root;
  try {
    return createRequire(import.meta.url)('graphile-worker');
  } finally {
    process.cwd = cwd;
  }
}
