import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client, Pool, PoolClient, PoolConfig, QueryConfig, QueryResult } from 'pg';
import { StoreFailure } from '../Store.js';
import { checkUrl, malformedUrl } from './checkUrl.js';
import { asksForRetry, CONNECT_MS, explainFailure, isConnectionLoss, RETRY_MS, SILENCE_MS } from './failures.js';
import { migrate } from './migrate.js';
import { loadDriver } from './peers.js';

const POOL_SIZE = 10;
/** Short, so that after a restart a lease's owner is back before another process takes its work. */
const LONGEST_PAUSE_MS = 250;
const GOODBYE_MS = 500;
const BIGINT = 20;

export interface Patience {
  readonly retryMs: number;
  readonly silenceMs: number;
}

export interface Answer extends QueryResult {
  /** An earlier try got no answer, and may have taken effect. */
  wasRepeated?: boolean;
}

type Driver = Awaited<ReturnType<typeof loadDriver>>;

/** This process's connections to one database. It connects and migrates on first use, and again after a failure. */
export class Connections {
  readonly #url: string;
  readonly #patience: Patience;
  readonly #sockets = new Set<Socket>();
  readonly #owingAnswer = new Set<PoolClient>();
  #place = 'of STEPCHART_DATABASE_URL';
  #opening: Promise<Pool> | undefined;
  #pool: Pool | undefined;
  #wasReached = false;
  #failingSince: number | undefined;
  #isClosed = false;

  constructor(url: string, patience: Patience = { retryMs: RETRY_MS, silenceMs: SILENCE_MS }) {
    this.#url = url.trim();
    this.#patience = patience;
    checkUrl(this.#url);
  }

  /** Runs one statement, which must be safe to repeat: after a lost connection it is sent again. */
  async query(statement: QueryConfig): Promise<Answer> {
    for (let tries = 0; ; tries++) {
      try {
        const answer: Answer = await this.queryOnce(statement);
        this.#failingSince = undefined;
        if (tries > 0) answer.wasRepeated = true;
        return answer;
      } catch (error) {
        if (!this.#mayRetry(error)) throw this.explain(error);
        await sleep(Math.min(10 * 2 ** tries, LONGEST_PAUSE_MS));
      }
    }
  }

  /** Fails with the driver's own error. */
  async queryOnce(statement: QueryConfig): Promise<QueryResult> {
    if (this.#isClosed) throw new Error('this process is stopping');
    return this.#using(this.#pool ?? (await this.#open()), (client) => client.query(statement));
  }

  explain(error: unknown): StoreFailure {
    return explainFailure(this.#place, error);
  }

  /** A pool apart from the store's, for a library to use. `name` is what pg_stat_activity shows. */
  async newPool(name: string, max: number): Promise<Pool> {
    const driver = await loadDriver();
    return guarded(new driver.Pool({ ...this.#config(driver, name), max, query_timeout: this.#patience.silenceMs }));
  }

  /** A client that is not yet connected. */
  async newClient(name: string): Promise<Client> {
    const driver = await loadDriver();
    return new driver.Client({ ...this.#config(driver, name), query_timeout: this.#patience.silenceMs });
  }

  /** Waits a moment for `lastWords` and for what is in flight, and then cuts every connection, answered or not. */
  async close(lastWords?: Promise<void>): Promise<void> {
    if (this.#isClosed) return;
    const done = new AbortController();
    const timeUp = sleep(GOODBYE_MS, undefined, { signal: done.signal }).catch(() => {});
    if (lastWords) await Promise.race([lastWords, timeUp]);
    this.#isClosed = true;
    await Promise.race([this.#pool?.end().catch(() => {}), timeUp]);
    done.abort();
    for (const socket of this.#sockets) socket.destroy();
  }

  /** All calls share one clock, so that in a long outage each fails at once instead of waiting anew. */
  #mayRetry(error: unknown): boolean {
    if (this.#isClosed || !(asksForRetry(error) || (this.#wasReached && isConnectionLoss(error)))) return false;
    this.#failingSince ??= performance.now();
    return performance.now() - this.#failingSince < this.#patience.retryMs;
  }

  async #using<T>(pool: Pool, use: (client: PoolClient) => Promise<T>): Promise<T> {
    const client = await pool.connect();
    let hasFailed = true;
    this.#owingAnswer.add(client);
    try {
      const result = await use(client);
      hasFailed = false;
      return result;
    } finally {
      this.#owingAnswer.delete(client);
      client.release(hasFailed);
    }
  }

  #open(): Promise<Pool> {
    this.#opening ??= this.#connectAndMigrate().finally(() => {
      this.#opening = undefined;
    });
    return this.#opening;
  }

  async #connectAndMigrate(): Promise<Pool> {
    const driver = await loadDriver();
    const config = this.#config(driver, 'stepchart');
    this.#place = placeOf(driver, config);
    const pool = guarded(new driver.Pool({ ...config, max: POOL_SIZE, allowExitOnIdle: true }));
    pool.on('connect', (client) => {
      this.#wasReached = true;
      this.#cutWhenSilent(client);
    });
    try {
      await this.#using(pool, (client) => migrate(client, pool, this.#place));
    } catch (error) {
      void pool.end();
      throw error;
    }
    this.#pool = pool;
    return pool;
  }

  /** Silence is measured, not the whole answer's time, so that a large run can cross a slow line. */
  #cutWhenSilent(client: PoolClient): void {
    const socket = (client as unknown as Client).connection.stream as Socket;
    const { silenceMs } = this.#patience;
    socket.setTimeout(silenceMs).on('timeout', () => {
      if (this.#owingAnswer.has(client)) socket.destroy(new Error(`timeout, with no answer for ${silenceMs / 1000} s`));
    });
  }

  #config({ types }: Driver, name: string): PoolConfig {
    return {
      connectionString: this.#url,
      application_name: name,
      connectionTimeoutMillis: CONNECT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: SILENCE_MS,
      // Every bigint here was a JavaScript number first.
      types: { getTypeParser: (type: number) => (type === BIGINT ? Number : types.getTypeParser(type)) },
      stream: () => {
        const socket = new Socket();
        this.#sockets.add(socket);
        return socket.once('close', () => this.#sockets.delete(socket));
      },
    };
  }
}

/** A connection's error also fails its query, if it has one. Left unheard, it would end the process. */
function guarded(pool: Pool): Pool {
  return pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
}

function placeOf(driver: Driver, config: PoolConfig): string {
  try {
    const { database, host, port } = new driver.Client({ ...config, stream: undefined });
    return `"${database}" at ${host}:${port}`;
  } catch (error) {
    const { path } = error as NodeJS.ErrnoException;
    throw path
      ? new StoreFailure(`STEPCHART_DATABASE_URL names the file ${path}, which cannot be read.`)
      : malformedUrl();
  }
}
