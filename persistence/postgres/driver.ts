import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import { dirname } from 'node:path';
import type { Client, Pool, PoolClient, PoolConfig } from 'pg';
import { StoreFailure } from '../Store.js';
import { malformedUrl } from './checkUrl.js';

export type Driver = typeof import('pg').default;

const ownRequire = createRequire(import.meta.url);

/** The driver. Any commit may queue a job, so the queue's package is asked for here too, though it loads later. */
export async function loadDriver(): Promise<Driver> {
  if (!['pg', 'graphile-worker'].every(isInstalled)) {
    const folder = dirname(ownRequire.resolve('stepchart/package.json'));
    const packages = 'pg@8 graphile-worker@0.16';
    const remedy = /[\\/]node_modules[\\/]/.test(folder)
      ? `Add them where stepchart is installed (with -g if it is global): npm install ${packages}`
      : `Add them to this plugin or checkout. In ${folder}, run: npm install --no-save ${packages}`;
    throw new StoreFailure(`STEPCHART_DATABASE_URL needs the optional PostgreSQL packages. ${remedy}`);
  }
  return (await import('pg')).default;
}

function isInstalled(name: string): boolean {
  try {
    return Boolean(ownRequire.resolve(name));
  } catch {
    return false;
  }
}

/** A connection's error also fails its query, if it has one. Left unheard, it would end the process. */
export function guarded(pool: Pool): Pool {
  return pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
}

/** With TLS, this is not the socket that the connection began on. */
export function socketOf(client: PoolClient): Socket {
  return (client as unknown as Client).connection.stream as Socket;
}

export function owesAnswer(client: PoolClient): boolean {
  return !(client as unknown as { readyForQuery: boolean }).readyForQuery;
}

/** Names the database without its password. */
export function placeOf(driver: Driver, config: PoolConfig): string {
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
