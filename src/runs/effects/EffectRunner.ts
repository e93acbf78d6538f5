import { pendingEffects } from '../../engine/pendingWork.js';
import { sleep } from '../Clock.js';
import { loadDueWork } from '../loadDueWork.js';
import type { Run } from '../Run.js';
import type { Service } from '../Service.js';
import type { Attendant } from '../watch.js';
import { whereIs } from '../workspace.js';
import { Holdings } from './Holdings.js';
import type { Performer } from './Job.js';

/** Each effect takes a process, so those beyond this wait for a turn. */
const MOST_AT_ONCE = 32;
const FINISH_POLL_MS = 25;

/** Runs effects after their commit, each under a lease. */
export class EffectRunner implements Attendant {
  readonly #service: Service;
  readonly #performer: Performer;
  readonly #holdings: Holdings;
  #isStopped = false;

  constructor(service: Service, performer: Performer) {
    this.#service = service;
    this.#performer = performer;
    this.#holdings = new Holdings(service);
  }

  isAttending(runId: string): boolean {
    return this.#holdings.hasAnyOf(runId);
  }

  listUnclaimed(): Promise<string[]> {
    return this.#holdings.listUnclaimed('effects');
  }

  /** Starts each of the run's effects that no live process holds. It resolves when they have started. */
  async attend(run: Run): Promise<void> {
    const pending = pendingEffects(run.snapshot.state);
    if (pending.length === 0 || run.snapshot.closed || whereIs(run.snapshot, this.#service.project) !== 'here') return;
    const { perform } = await loadDueWork();
    for (const work of pending) {
      if (this.#isStopped || this.#holdings.size >= MOST_AT_ONCE) return;
      await this.#holdings.take(run, work, {
        perform: ({ number, signal }) => perform(this.#service, this.#performer, { run, work, number, signal }),
        followUp: (next) => this.attend(next),
      });
    }
  }

  /** Ends this process's effects of one run. */
  abandon(runId: string): Promise<void> {
    return this.#holdings.end(runId);
  }

  /** Takes no more effects, and resolves when those under way have ended or `signal` aborts. */
  async finish(signal: AbortSignal): Promise<void> {
    this.#isStopped = true;
    while (this.#holdings.size > 0 && !signal.aborted) await sleep(this.#service.clock, FINISH_POLL_MS, signal);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#holdings.end();
    await this.#performer.close();
  }
}
