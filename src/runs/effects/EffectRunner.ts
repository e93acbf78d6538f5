import { randomUUID } from 'node:crypto';
import { type Lease, type LeaseWindow, StoreFailure } from '../../../persistence/Store.js';
import { pendingEffects, type Work } from '../../engine/pendingWork.js';
import { isFolder } from '../../project/Project.js';
import { StepchartError } from '../../values/StepchartError.js';
import { messageOf } from '../../values/text.js';
import { sleep } from '../Clock.js';
import type { Run } from '../Run.js';
import type { Service } from '../Service.js';
import { carryOut } from './carryOut.js';
import type { Performer } from './Job.js';
import { recordOutcome } from './recordOutcome.js';

const LEASE_MS = 10_000;
const HEARTBEAT_MS = 250;
/** Every beat reads the lease, to notice a cancellation quickly; only some write to it. */
const BEATS_PER_RENEWAL = 8;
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
  readonly #service: Service;
  readonly #performer: Performer;
  readonly #attempts = new Map<string, Attempt>();
  /** The owner of each claim that got no answer. Asking again as that owner keeps it from counting as two attempts. */
  readonly #unanswered = new Map<string, string>();
  #isStopped = false;

  constructor(service: Service, performer: Performer) {
    this.#service = service;
    this.#performer = performer;
    service.ledger.on('commit', (run) => this.#abortWithdrawn(run));
  }

  leaseWindow(): LeaseWindow {
    const now = this.#service.clock.now();
    return { now, latest: now + 2 * LEASE_MS };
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
    const key = `${run.id} ${work.node.ticket.id}`;
    if (this.#attempts.has(key)) return;
    const lease = { runId: run.id, effectId: work.node.ticket.id, owner: this.#unanswered.get(key) ?? randomUUID() };
    const window = this.leaseWindow();
    const claim = this.#service.store.claimEffect(lease, window.now + LEASE_MS, window);
    const attempt: Attempt = { lease, seenAt: run.row.seq, controller: new AbortController(), done: Promise.resolve() };
    this.#attempts.set(key, attempt);
    this.#unanswered.set(key, lease.owner);
    const finish = (): void => void this.#attempts.delete(key);
    attempt.done = claim.then(async (number) => {
      this.#unanswered.delete(key);
      const next = number === undefined ? undefined : await this.#run(attempt, run, work, number);
      finish();
      // Whoever waits on the run, or the next round of a live server, tries again.
      if (next) await this.attend(next).catch(() => {});
    }, finish);
    await claim;
  }

  async #run({ lease, controller }: Attempt, run: Run, work: Work, number: number): Promise<Run | undefined> {
    const service = this.#service;
    const { signal } = controller;
    const heartbeat = this.#keepLease(lease, controller);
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
    // A recorded outcome takes its lease with it. If releasing fails, the lease runs out by itself.
    if (!next || next.snapshot.closed) await service.store.releaseEffect(lease).catch(() => {});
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

  async #keepLease(lease: Lease, controller: AbortController): Promise<void> {
    const { clock, store } = this.#service;
    for (let beat = 1; ; beat++) {
      await sleep(clock, HEARTBEAT_MS, controller.signal);
      if (controller.signal.aborted) return;
      const until = beat % BEATS_PER_RENEWAL === 0 ? clock.now() + LEASE_MS : undefined;
      // While the database is out of reach, no other process can take the effect either.
      if (!(await store.holdEffect(lease, until).catch(() => true))) controller.abort();
    }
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
