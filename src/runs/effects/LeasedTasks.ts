import type { Lease } from '../../../persistence/Store.js';
import type { Work } from '../../engine/pendingWork.js';
import { hasCode } from '../../values/StepchartError.js';
import { messageOf } from '../../values/text.js';
import { beganOutside } from '../pinned/trust.js';
import type { Run } from '../Run.js';
import type { Service } from '../Service.js';
import { loadDueWork } from '../waiting/loadDueWork.js';
import { addressesOf } from '../workspace.js';
import { keyOf, Leases } from './Leases.js';
import { leaseIdOf, leaseIdsOf } from './leasedWork.js';

export interface Turn {
  /** How often the work has been claimed, from 1. */
  readonly number: number;
  /** The last holder died with the lease in its hands. */
  readonly wasTakenOver: boolean;
  /** Aborts when the lease is lost, the run no longer wants the work, or this process stops. */
  readonly signal: AbortSignal;
}

export interface Task {
  /** Gives the run if it recorded something. */
  perform(turn: Turn): Promise<Run | undefined>;
  /** Called with that run, once the work has been let go of. */
  followUp(run: Run): Promise<void>;
}

interface HeldTask {
  readonly lease: Lease;
  /** The journal entry at which the work was seen to be pending. */
  readonly seenAt: number;
  readonly controller: AbortController;
  done: Promise<void>;
}

/** The work that this process does under leases, each of which it renews for as long as it lives. */
export class LeasedTasks {
  readonly leases: Leases;
  readonly #service: Service;
  readonly #held = new Map<string, HeldTask>();

  constructor(service: Service) {
    this.leases = new Leases(service.store, service.clock);
    this.#service = service;
    service.ledger.on('commit', (run) => this.#abortWithdrawn(run));
  }

  get size(): number {
    return this.#held.size;
  }

  hasAnyOf(runId: string): boolean {
    return this.#of(runId).length > 0;
  }

  /** The runs of this process's workspace that have such work free to take. */
  async listUnclaimed(work: 'effects' | 'instructions'): Promise<string[]> {
    const { store, project } = this.#service;
    const ids: string[] = [];
    for (const address of addressesOf(project))
      ids.push(...(await store.listUnclaimed(work, address, this.leases.window())));
    return ids;
  }

  /** Starts a task unless a live process holds its work. Gives whether another process does. */
  async take(run: Run, work: Work, task: Task): Promise<boolean> {
    if (beganOutside(run.snapshot)) await (await loadDueWork()).refuseWorkOutside(this.#service, run.snapshot, work);
    const lease = this.leases.leaseOn(run.id, leaseIdOf(work));
    if (this.#held.has(keyOf(lease))) return false;
    const held: HeldTask = { lease, seenAt: run.row.seq, controller: new AbortController(), done: Promise.resolve() };
    this.#held.set(keyOf(lease), held);
    const claim = this.leases.claim(lease);
    held.done = claim
      .then(async (first) => {
        const number = first === 'lapsed' ? await this.leases.takeOver(lease, held.controller.signal) : first;
        return number === 'held' ? undefined : this.#hold(held, task, number, first === 'lapsed');
      })
      .finally(() => this.#held.delete(keyOf(lease)))
      .then((next) => next && task.followUp(next))
      // The store failed. Whoever waits on the run, or the next round of a live server, tries again.
      .catch(() => {});
    return (await claim) === 'held';
  }

  /** Ends this process's work on one run, or on all. */
  async end(runId?: string): Promise<void> {
    const tasks = runId === undefined ? [...this.#held.values()] : this.#of(runId);
    for (const { controller } of tasks) controller.abort();
    await Promise.all(tasks.map(({ done }) => done));
  }

  async #hold(held: HeldTask, task: Task, number: number, wasTakenOver: boolean): Promise<Run | undefined> {
    const { lease, controller } = held;
    const heartbeat = this.leases.keep(lease, controller);
    let next: Run | undefined;
    try {
      next = await task.perform({ number, wasTakenOver, signal: controller.signal });
    } catch (error) {
      const wasDeleted = hasCode(error, 'NotFound');
      if (!wasDeleted) this.#service.log(`Run ${lease.runId}: ${messageOf(error)}`);
    }
    controller.abort();
    await heartbeat;
    // A recorded outcome takes its lease with it.
    if (!next || leaseIdsOf(next.snapshot).includes(lease.effectId)) await this.leases.release(lease);
    return next;
  }

  #abortWithdrawn({ id, row, snapshot }: Run): void {
    if (this.#held.size === 0) return;
    const wanted = snapshot.closed ? [] : leaseIdsOf(snapshot);
    for (const { lease, seenAt, controller } of this.#of(id)) {
      // Commits can be answered out of order, and an old one knows nothing of the work that opened after it.
      if (row.seq > seenAt && !wanted.includes(lease.effectId)) controller.abort();
    }
  }

  #of(runId: string): HeldTask[] {
    return [...this.#held.values()].filter(({ lease }) => lease.runId === runId);
  }
}
