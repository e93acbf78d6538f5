import { type Lease, StoreFailure } from '../../../persistence/Store.js';
import { pendingEffects, type Work } from '../../engine/pendingWork.js';
import { isFolder } from '../../project/Project.js';
import { StepchartError } from '../../values/StepchartError.js';
import { messageOf } from '../../values/text.js';
import { sleep } from '../Clock.js';
import type { Run } from '../Run.js';
import type { Service } from '../Service.js';
import { carryOut } from './carryOut.js';
import type { Performer } from './Job.js';
import { keyOf, Leases } from './Leases.js';
import { recordOutcome } from './recordOutcome.js';

const RETRY_MS = 1000;
/** Each effect takes a process, so those beyond this wait for a turn. */
const MOST_AT_ONCE = 32;

interface Attempt {
  readonly lease: Lease;
  /** The journal entry at which the effect was seen to be pending. */
  readonly seenAt: number;
  readonly controller: AbortController;
  done: Promise<void>;
}

/** Runs effects after their commit, each under a lease that this process renews for as long as it lives. */
export class EffectRunner {
  readonly leases: Leases;
  readonly #service: Service;
  readonly #performer: Performer;
  readonly #attempts = new Map<string, Attempt>();
  #isStopped = false;

  constructor(service: Service, performer: Performer) {
    this.leases = new Leases(service.store, service.clock);
    this.#service = service;
    this.#performer = performer;
    service.ledger.on('commit', (run) => this.#abortWithdrawn(run));
  }

  isAttending(runId: string): boolean {
    return this.#attemptsOf(runId).length > 0;
  }

  /** Starts each of the run's effects that no live process holds. It resolves when they have started. */
  async attend(run: Run): Promise<void> {
    const pending = pendingEffects(run.snapshot.state);
    if (pending.length === 0 || run.snapshot.closed || !isFolder(run.snapshot.workspace)) return;
    for (const work of pending) {
      if (this.#isStopped || this.#attempts.size >= MOST_AT_ONCE) return;
      await this.#claim(run, work);
    }
  }

  /** Ends this process's effects of one run. */
  async abandon(runId: string): Promise<void> {
    await end(this.#attemptsOf(runId));
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await end([...this.#attempts.values()]);
    await this.#performer.close();
  }

  async #claim(run: Run, work: Work): Promise<void> {
    const lease = this.leases.leaseOn(run.id, work.node.ticket.id);
    if (this.#attempts.has(keyOf(lease))) return;
    const attempt: Attempt = { lease, seenAt: run.row.seq, controller: new AbortController(), done: Promise.resolve() };
    this.#attempts.set(keyOf(lease), attempt);
    const claim = this.leases.claim(lease);
    attempt.done = claim
      .then((answer) => (answer === 'lapsed' ? this.leases.takeOver(lease, attempt.controller.signal) : answer))
      .then((answer) => (answer === 'held' ? undefined : this.#run(attempt, run, work, answer)))
      .finally(() => this.#attempts.delete(keyOf(lease)))
      .then((next) => next && this.attend(next))
      // The store failed. Whoever waits on the run, or the next round of a live server, tries again.
      .catch(() => {});
    await claim;
  }

  async #run({ lease, controller }: Attempt, run: Run, work: Work, number: number): Promise<Run | undefined> {
    const service = this.#service;
    const { signal } = controller;
    const heartbeat = this.leases.keep(lease, controller);
    let next: Run | undefined;
    try {
      const attempt = { run, work, number, signal };
      const finished = await this.#persistently(signal, () => carryOut(service, this.#performer, attempt));
      if (finished) next = await this.#persistently(signal, () => recordOutcome(service, run.id, finished));
    } catch (error) {
      const wasDeleted = error instanceof StepchartError && error.code === 'NotFound';
      if (!wasDeleted) service.log(`Run ${run.id}: ${messageOf(error)}`);
    }
    controller.abort();
    await heartbeat;
    // A recorded outcome takes its lease with it.
    if (!next || next.snapshot.closed) await this.leases.release(lease);
    return next;
  }

  /** Outlasts a full or locked disk, so that the outcome of work that was done is not lost. */
  async #persistently<T>(signal: AbortSignal, action: () => Promise<T>): Promise<T | undefined> {
    for (let failures = 0; !signal.aborted; failures++) {
      try {
        return await action();
      } catch (error) {
        if (!(error instanceof StoreFailure)) throw error;
        if (failures === 0) this.#service.log(`An effect waits for the database. ${error.message}`);
        await sleep(this.#service.clock, RETRY_MS, signal);
      }
    }
    return undefined;
  }

  #abortWithdrawn({ id, row, snapshot }: Run): void {
    if (this.#attempts.size === 0) return;
    const pending = snapshot.closed ? [] : pendingEffects(snapshot.state).map(({ node }) => node.ticket.id);
    for (const { lease, seenAt, controller } of this.#attemptsOf(id)) {
      // Commits can be answered out of order, and an old one knows nothing of the effects that opened after it.
      if (row.seq > seenAt && !pending.includes(lease.effectId)) controller.abort();
    }
  }

  #attemptsOf(runId: string): Attempt[] {
    return [...this.#attempts.values()].filter(({ lease }) => lease.runId === runId);
  }
}

async function end(attempts: readonly Attempt[]): Promise<void> {
  for (const { controller } of attempts) controller.abort();
  await Promise.all(attempts.map(({ done }) => done));
}
