import type { Connections } from './Connections.js';
import type { Notifications } from './Notifications.js';

/** How soon a change is seen whose notification was lost, and how soon a database that has gone. */
const LOOK_MS = 2000;

/** A mark that moves with each change. It can be read often, since it counts notifications and seldom asks. */
export class Revision {
  readonly #connections: Connections;
  readonly #notifications: Notifications;
  #changes = 0;
  #isSubscribed = false;
  #seen = { transactions: '', at: Number.NEGATIVE_INFINITY };

  constructor(connections: Connections, notifications: Notifications) {
    this.#connections = connections;
    this.#notifications = notifications;
  }

  advance(): void {
    this.#changes++;
  }

  async read(): Promise<string> {
    if (performance.now() - this.#seen.at > LOOK_MS) {
      // This moves with any write on the server, to another database too, which costs a reader only a second look.
      const { rows } = await this.#connections.query({ text: 'SELECT txid_current_snapshot()::text AS transactions' });
      this.#seen = { transactions: rows[0].transactions, at: performance.now() };
    }
    if (!this.#isSubscribed) this.#notifications.subscribe(() => this.advance());
    this.#isSubscribed = true;
    return `${this.#seen.transactions}.${this.#changes}`;
  }
}
