import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { StoreFailure } from '../Store.js';

const ownRequire = createRequire(import.meta.url);

/** The driver. Any commit may queue a job, so the queue's package is asked for here too, though it loads later. */
export async function loadDriver(): Promise<typeof import('pg').default> {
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
