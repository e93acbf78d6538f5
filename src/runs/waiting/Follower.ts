import { isShared } from '../../../persistence/Store.js';
import { sleep } from '../Clock.js';
import type { Run } from '../Run.js';
import { isOverdue } from '../Run.js';
import type { Service } from '../Service.js';
import { touch } from '../update.js';

const PAUSE_MS = 100;
/** Where the store tells of changes, a look now and then finds those that went untold, and leases that have lapsed. */
const PAUSES_BETWEEN_LOOKS = 10;

/** Follows one run for someone who waits on it, and asks the store no more often than it must. */
export class Follower {
  readonly #service: Service;
  readonly #id: string;
  readonly #unsubscribe: (() => void) | undefined;
  #run: Run | undefined;
  #hasNews = false;
  #pauses = 0;
  #alarm: AbortController | undefined;

  constructor(service: Service, id: string) {
    const { ledger, store } = service;
    this.#service = service;
    this.#id = id;
    ledger.on('commit', this.#onCommit);
    if (isShared(store)) this.#unsubscribe = store.subscribe((changed = id) => this.#onCommit({ id: changed }));
  }

  /** The run with its due timers fired. It is fresh unless nothing suggests that it has changed since the last look. */
  async look(): Promise<{ run: Run; isFresh: boolean }> {
    const isQuiet = this.#unsubscribe && !this.#hasNews && this.#pauses < PAUSES_BETWEEN_LOOKS;
    if (isQuiet && this.#run && !isOverdue(this.#run, this.#service.clock.now()))
      return { run: this.#run, isFresh: false };
    [this.#run, this.#hasNews, this.#pauses] = [undefined, false, 0];
    this.#run = await touch(this.#service, this.#id);
    return { run: this.#run, isFresh: true };
  }

  /** Resolves when the run has changed, or after a tenth of a second. */
  async pause(): Promise<void> {
    if (this.#hasNews) return;
    this.#pauses++;
    this.#alarm = new AbortController();
    await sleep(this.#service.clock, PAUSE_MS, this.#alarm.signal);
    this.#alarm = undefined;
  }

  close(): void {
    this.#service.ledger.off('commit', this.#onCommit);
    this.#unsubscribe?.();
  }

  readonly #onCommit = ({ id }: Pick<Run, 'id'>): void => {
    if (id !== this.#id) return;
    this.#hasNews = true;
    this.#alarm?.abort();
  };
}
