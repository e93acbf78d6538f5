import { afterAll, beforeAll } from 'vitest';
import { sharedPostgres } from '../../support/postgres.js';
import { openSite } from './openSite.js';

/** A site that is open for the tests of this file or block. */
export function siteOn(store, suite) {
  const site = {};
  beforeAll(async () => {
    Object.assign(site, await openSite(suite, store === 'postgres' ? await sharedPostgres() : undefined));
  });
  afterAll(() => site.close?.());
  return site;
}
