import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TaskList, Worker } from 'graphile-worker';
import type { JobOrder } from '../Store.js';
import type { Connections } from './Connections.js';
import { loadQueue, QUEUE_CLIENT, TIMER_TASK, workTask } from './jobs.js';

/** A job only fires a timer or starts leased work, so it is short, and a few at once are enough. */
const JOBS_AT_ONCE = 4;
/** A new job is announced, but nothing announces that a timer's time has come. */
const POLL_MS = 500;
const TIDY_MS = 10_000;
const GOODBYE_MS = 1000;

// graphile-worker would leave a killed worker's jobs locked for four hours, and keeps for ever those that it gave up on.
// If the worker is only slow, no harm is done: looking at a run twice changes nothing.
const UNLOCK_ABANDONED = `SELECT stepchart_queue.force_unlock_workers(array_agg(DISTINCT locked_by))
  FROM stepchart_queue.jobs WHERE locked_at < now() - interval '10 seconds' HAVING count(*) > 0`;
const DROP_DEAD = `SELECT FROM stepchart_queue.complete_jobs(
  ARRAY(SELECT id FROM stepchart_queue.jobs WHERE attempts >= max_attempts AND locked_at IS NULL))`;

/** Works the queue until `signal` aborts, through any outage of the database. */
export async function deliverJobs(connections: Connections, { workspaces, deliver, signal }: JobOrder): Promise<void> {
  const task = (payload: unknown): Promise<void> => deliver((payload as { run: string }).run);
  const tasks: TaskList = Object.fromEntries([TIMER_TASK, ...workspaces.map(workTask)].map((name) => [name, task]));
  let crew: Crew | undefined;
  let tidiedAt = Number.NEGATIVE_INFINITY;

  while (!signal.aborted) {
    if (!crew || crew.hasStumbled() || performance.now() - tidiedAt > TIDY_MS) {
      try {
        await unlessAborted(tidy(connections), signal);
        tidiedAt = performance.now();
        // The database answers, so this is the time for a new crew.
        if (!crew || crew.hasStumbled()) {
          void crew?.stop();
          crew = await startCrew(connections, tasks);
        }
      } catch {
        // The worker's own reads fail likewise, and it reports those.
      }
    }
    await sleep(POLL_MS, undefined, { signal }).catch(() => {});
  }
  await Promise.race([crew?.stop(), sleep(GOODBYE_MS, undefined, { ref: false })]);
}

async function tidy(connections: Connections): Promise<void> {
  for (const text of [UNLOCK_ABANDONED, DROP_DEAD]) await connections.query({ text });
}

function unlessAborted(work: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', reject);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', reject));
  });
}

interface Crew {
  hasStumbled(): boolean;
  stop(): Promise<void>;
}

/**
 * One pool of graphile-worker's. It does not fully recover from a lost connection: a worker that cannot complete its job
 * ends, a failed first query is remembered, and its listener waits up to a minute. So one that has stumbled is replaced.
 */
async function startCrew(connections: Connections, tasks: TaskList): Promise<Crew> {
  const { library, options } = await loadQueue();
  const pool = await connections.newPool(QUEUE_CLIENT, JOBS_AT_ONCE + 1);
  const events = new EventEmitter();
  let hasStumbled = false;
  let stopping: Promise<void> | undefined;
  for (const trouble of ['worker:fatalError', 'worker:getJob:error', 'pool:listen:error']) {
    events.on(trouble, () => {
      hasStumbled = true;
    });
  }
  // The pool prints a stack trace, past its logger, for each worker whose promise fails.
  events.on('worker:create', ({ worker }: { worker: Worker }) => {
    worker.promise = worker.promise.catch(() => {});
  });
  const settings = { ...options, events, concurrency: JOBS_AT_ONCE, pollInterval: POLL_MS };
  const workers = library.runTaskList(settings, tasks, pool);
  return {
    hasStumbled: () => hasStumbled,
    stop() {
      stopping ??= workers.gracefulShutdown().then(() => pool.end());
      return stopping.catch(() => {});
    },
  };
}
