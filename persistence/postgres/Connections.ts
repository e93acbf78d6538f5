import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client, Pool, PoolClient, PoolConfig, QueryConfig, QueryResult } from 'pg';
import { WriteInDoubt } from '../Store.js';
import { checkUrl } from './checkUrl.js';
import { type Driver, guarded, loadDriver, owesAnswer, placeOf, socketOf } from './driver.js';
import {
  asksForRetry,
  CONNECT_MS,
  explainFailure,
  isConnectionLoss,
  RETRY_MS,
  SILENCE_MS,
  wasCancelled,
} from './failures.js';
import { isAnswerComing } from './isAnswerComing.js';
import { migrate } from './migrate.js';

const POOL_SIZE = 10;
/** Short, so that after a restart a lease's owner is back before another process takes its work. */
const LONGEST_PAUSE_MS = 250;
const GOODBYE_MS = 500;
const BIGINT = 20;

export interface Timeouts {
  readonly retryMs: number;
  readonly silenceMs: number;
}

export interface Answer extends QueryResult {
  /** An earlier try got no answer, and may have taken effect. */
  wasRepeated?: boolean;
}

/** This process's connections to one database. It connects and migrates on first use, and again after a failure. */
export class Connections {
  readonly #url: string;
  readonly #timeouts: Timeouts;
  readonly #sockets = new Set<Socket>();
  readonly #pooled = new Set<PoolClient>();
  readonly #inUse = new Set<PoolClient>();
  #place = 'of STEPCHART_DATABASE_URL';
  #opening: Promise<Pool> | undefined;
  #pool: Pool | undefined;
  #wasReached = false;
  #failingSince: number | undefined;
  #isClosed = false;

  constructor(url: string, timeouts: Timeouts = { retryMs: RETRY_MS, silenceMs: SILENCE_MS }) {
    this.#url = checkUrl(url);
    this.#timeouts = timeouts;
  }

  /**
   * Runs one statement, which must be safe to repeat: after a lost connection it is sent again. `doubt` is added to the
   * failure if a try may have taken effect.
   */
  async query(statement: QueryConfig, doubt?: string): Promise<Answer> {
    let [wasSent, isInDoubt] = [false, false];
    let failingSince: number | undefined;
    for (let tries = 0; ; tries++) {
      try {
        const answer: Answer = await this.#using(this.#openPool() ?? (await this.#open()), (client) => {
          wasSent = true;
          return client.query(statement);
        });
        this.#failingSince = undefined;
        if (isInDoubt) answer.wasRepeated = true;
        return answer;
      } catch (error) {
        isInDoubt ||= wasSent && isConnectionLoss(error);
        // Calls share the start of an outage, so that in a long one each fails at once instead of waiting anew.
        if (this.#mayPass(error)) failingSince ??= this.#failingSince ??= performance.now();
        if (!this.#mayPass(error) || performance.now() - (failingSince ?? 0) > this.#timeouts.retryMs) {
          const failure = explainFailure(this.#place, error);
          throw isInDoubt && doubt ? new WriteInDoubt(`${failure.message} ${doubt}`) : failure;
        }
        await sleep(Math.min(10 * 2 ** tries, LONGEST_PAUSE_MS));
      }
    }
  }

  /** For a statement that matters too little to be tried twice, or to fail. */
  async attempt(statement: QueryConfig): Promise<void> {
    if (this.#pool) await this.#using(this.#pool, (client) => client.query(statement)).catch(() => {});
  }

  /** Lends a connection, for one try. If `use` fails the connection is ended, and with it any transaction. */
  async lend<T>(use: (client: PoolClient) => Promise<T>): Promise<T> {
    try {
      return await this.#using(this.#openPool() ?? (await this.#open()), use);
    } catch (error) {
      throw explainFailure(this.#place, error);
    }
  }

  /** A pool apart from the store's, for a library to use. `name` is what pg_stat_activity shows. */
  async newPool(name: string, max: number): Promise<Pool> {
    const driver = await loadDriver();
    return guarded(new driver.Pool({ ...this.#config(driver, name), max, query_timeout: this.#timeouts.silenceMs }));
  }

  /** A client that is not yet connected. */
  async newClient(name: string): Promise<Client> {
    const driver = await loadDriver();
    return new driver.Client({ ...this.#config(driver, name), query_timeout: this.#timeouts.silenceMs });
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

  /** A database that was never reached is more likely misnamed than restarting, so that is said at once. */
  #mayPass(error: unknown): boolean {
    // Another process may be migrating, and hold the lock without seeming to work.
    if (!this.#pool && wasCancelled(error)) return !this.#isClosed;
    return !this.#isClosed && (asksForRetry(error) || (this.#wasReached && isConnectionLoss(error)));
  }

  #openPool(): Pool | undefined {
    if (this.#isClosed) throw new Error('this process is stopping');
    return this.#pool;
  }

  async #using<T>(pool: Pool, use: (client: PoolClient) => Promise<T>): Promise<T> {
    const client = await pool.connect();
    let hasFailed = true;
    this.#inUse.add(client);
    try {
      const result = await use(client);
      hasFailed = false;
      return result;
    } finally {
      this.#inUse.delete(client);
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
    const { silenceMs } = this.#timeouts;
    const socket = socketOf(client);
    this.#pooled.add(client.once('end', () => this.#pooled.delete(client)));
    socket.setTimeout(silenceMs).on('timeout', async () => {
      if (!owesAnswer(client)) return;
      const { bytesRead } = socket;
      const mayWait = await isAnswerComing(this.newClient('stepchart'), client, silenceMs);
      if (mayWait || socket.destroyed || socket.bytesRead > bytesRead) return void socket.setTimeout(silenceMs);
      // The idle ones have probably died with it, and each would take as long to find out.
      for (const other of this.#pooled)
        if (other === client || !this.#inUse.has(other))
          socketOf(other).destroy(new Error(`timeout, with no answer for ${silenceMs / 1000} s`));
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
