import { pendingEffects } from '../../engine/pendingWork.js';
import { sleep } from '../Clock.js';
import type { Run } from '../Run.js';
import type { Service } from '../Service.js';
import { loadDueWork } from '../waiting/loadDueWork.js';
import type { Attendant } from '../waiting/watch.js';
import { whereIs } from '../workspace.js';
import type { Performer } from './Job.js';
import { LeasedTasks } from './LeasedTasks.js';

/** Each effect takes a process, so those beyond this wait for a turn. */
const MOST_AT_ONCE = 32;
const FINISH_POLL_MS = 25;

/** Runs effects after their commit, each under a lease. */
export class EffectRunner implements Attendant {
  readonly #service: Service;
  readonly #performer: Performer;
  readonly #tasks: LeasedTasks;
  #isStopped = false;

  constructor(service: Service, performer: Performer) {
    this.#service = service;
    this.#performer = performer;
    this.#tasks = new LeasedTasks(service);
  }

  isAttending(runId: string): boolean {
    return this.#tasks.hasAnyOf(runId);
  }

  listUnclaimed(): Promise<string[]> {
    return this.#tasks.listUnclaimed('effects');
  }

  /** Starts each of the run's effects that no live process holds. It resolves when they have started. */
  async attend(run: Run): Promise<void> {
    const pending = pendingEffects(run.snapshot.state);
    if (pending.length === 0 || run.snapshot.closed || whereIs(run.snapshot, this.#service.project) !== 'here') return;
    const { perform } = await loadDueWork();
    for (const work of pending) {
      if (this.#isStopped || this.#tasks.size >= MOST_AT_ONCE) return;
      await this.#tasks.take(run, work, {
        perform: ({ number, signal }) => perform(this.#service, this.#performer, { run, work, number, signal }),
        followUp: (next) => this.attend(next),
      });
    }
  }

  /** Ends this process's effects of one run. */
  abandon(runId: string): Promise<void> {
    return this.#tasks.end(runId);
  }

  /** Takes no more effects, and resolves when those under way have ended or `signal` aborts. */
  async finish(signal: AbortSignal): Promise<void> {
    this.#isStopped = true;
    while (this.#tasks.size > 0 && !signal.aborted) await sleep(this.#service.clock, FINISH_POLL_MS, signal);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#tasks.end();
    await this.#performer.close();
  }
}
