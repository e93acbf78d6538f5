import { randomUUID } from 'node:crypto';
import type { Lease, LeaseWindow, Store } from '../../../persistence/Store.js';
import { type Clock, sleep } from '../Clock.js';

const LEASE_MS = 10_000;
/** Every beat reads the lease, to notice a cancellation quickly; only some write to it. */
const HEARTBEAT_MS = 250;
const RENEW_AFTER_MS = 2000;
/** When a laptop wakes, every lease has lapsed. Owners that still live get this long to renew theirs. */
const LAST_CHANCE_MS = 1000;

/** Takes and keeps the leases by which processes agree on who runs an effect. */
export class Leases {
  readonly #store: Store;
  readonly #clock: Clock;
  /** The owner of each claim that got no answer. Asking again as that owner keeps it from counting as two attempts. */
  readonly #unanswered = new Map<string, string>();

  constructor(store: Store, clock: Clock) {
    this.#store = store;
    this.#clock = clock;
  }

  window(): LeaseWindow {
    const now = this.#clock.now();
    return { now, latest: now + 2 * LEASE_MS };
  }

  leaseOn(runId: string, effectId: number): Lease {
    return { runId, effectId, owner: this.#unanswered.get(keyOf({ runId, effectId })) ?? randomUUID() };
  }

  /** Takes an effect that nobody holds, and gives the number of this attempt. */
  async claim(lease: Lease): Promise<number | 'held' | 'lapsed'> {
    return (await this.#claim(lease)) ?? ((await this.#store.hasLapsed(lease, this.window())) ? 'lapsed' : 'held');
  }

  /** Takes an effect whose lease has lapsed, unless its owner turns out to be alive. */
  async takeOver(lease: Lease, signal: AbortSignal): Promise<number | 'held'> {
    await sleep(this.#clock, LAST_CHANCE_MS, signal);
    return (signal.aborted ? undefined : await this.#claim(lease, this.window())) ?? 'held';
  }

  /** Renews a lease until `controller` aborts, and aborts it if the lease is lost or the run no longer wants it. */
  async keep(lease: Lease, controller: AbortController): Promise<void> {
    let renewedAt = this.#clock.now();
    for (;;) {
      await sleep(this.#clock, HEARTBEAT_MS, controller.signal);
      if (controller.signal.aborted) return;
      const now = this.#clock.now();
      const renews = Math.abs(now - renewedAt) >= RENEW_AFTER_MS;
      try {
        if (!(await this.#store.holdEffect(lease, renews ? now + LEASE_MS : undefined))) controller.abort();
        if (renews) renewedAt = now;
      } catch {
        // The effect goes on while the database is out of reach, and the next beat tries again.
      }
    }
  }

  /** If this fails, the lease runs out by itself. */
  async release(lease: Lease): Promise<void> {
    await this.#store.releaseEffect(lease).catch(() => {});
  }

  async #claim(lease: Lease, lapsed?: LeaseWindow): Promise<number | undefined> {
    this.#unanswered.set(keyOf(lease), lease.owner);
    const number = await this.#store.claimEffect(lease, this.#clock.now() + LEASE_MS, lapsed);
    this.#unanswered.delete(keyOf(lease));
    return number;
  }
}

export function keyOf({ runId, effectId }: Omit<Lease, 'owner'>): string {
  return `${runId} ${effectId}`;
}
