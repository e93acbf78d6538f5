import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from 'pg';
import type { ChangeListener } from '../Store.js';
import type { Connections } from './Connections.js';
import { SILENCE_MS } from './failures.js';

const CHANNEL = 'stepchart';
/** How long changes are gathered into one notification. */
const GATHER_MS = 20;
/** A payload holds less than 8,000 bytes. An empty one stands for any run. */
const PAYLOAD_BYTES = 7900;
const RECONNECT_MS = 500;

/**
 * Tells other processes which runs have changed, by LISTEN and NOTIFY. A transaction that notifies holds a lock of the
 * whole server until it is on disk, so steps would go there one at a time. They are announced afterwards instead, and
 * together. Whoever listens also looks now and then, since a process can die in between.
 */
export class Notifications {
  readonly #connections: Connections;
  readonly #listeners = new Set<ChangeListener>();
  readonly #unannounced = new Set<string>();
  readonly #closing = new AbortController();
  #timer: NodeJS.Timeout | undefined;
  #listening: Promise<void> | undefined;

  constructor(connections: Connections) {
    this.#connections = connections;
  }

  announce(runId: string): void {
    this.#unannounced.add(runId);
    this.#timer ??= setTimeout(() => this.#send(), GATHER_MS);
  }

  /** The first listener opens a connection, which stays until the store is closed. */
  subscribe(listener: ChangeListener): () => void {
    this.#listeners.add(listener);
    this.#listening ??= this.#keepListening();
    return () => this.#listeners.delete(listener);
  }

  /** Resolves once the last changes are announced. */
  close(): Promise<void> {
    this.#closing.abort();
    return this.#send();
  }

  async #send(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#unannounced.size === 0) return;
    const ids = [...this.#unannounced].join(' ');
    this.#unannounced.clear();
    const values = [Buffer.byteLength(ids) > PAYLOAD_BYTES ? '' : ids];
    await this.#connections.attempt({ name: 'announce', text: `SELECT pg_notify('${CHANNEL}', $1)`, values });
  }

  async #keepListening(): Promise<void> {
    const { signal } = this.#closing;
    while (!signal.aborted) {
      // Whatever keeps this from working also fails the store's queries, which say why.
      await this.#connections
        .newClient('stepchart listener')
        .then((client) => this.#listenOn(client))
        .catch(() => {});
      await sleep(RECONNECT_MS, undefined, { signal }).catch(() => {});
    }
  }

  async #listenOn(client: Client): Promise<void> {
    const ended = new AbortController();
    const end = (): void => ended.abort();
    if (this.#closing.signal.aborted) return;
    this.#closing.signal.addEventListener('abort', end, { signal: ended.signal });
    client.on('error', end).on('notification', ({ payload }) => {
      for (const runId of payload ? payload.split(' ') : [undefined]) this.#tell(runId);
    });
    try {
      await client.connect();
      await client.query(`LISTEN ${CHANNEL}`);
      // Anything may have changed while nobody listened.
      this.#tell(undefined);
      for (;;) {
        await sleep(SILENCE_MS, undefined, { signal: ended.signal });
        // A line that has died quietly looks like one with no news.
        await client.query('SELECT');
      }
    } finally {
      end();
      void client.end().catch(() => {});
    }
  }

  #tell(runId: string | undefined): void {
    for (const listener of this.#listeners) listener(runId);
  }
}
