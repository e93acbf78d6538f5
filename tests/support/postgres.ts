import { inject, onTestFinished } from 'vitest';
import { createDatabase, dropDatabase } from './postgresServer.js';

let asking: Promise<{ url: string; problem?: string }> | undefined;

/** The URL of the server that all tests share. A test that stops a server starts its own, with `startPostgres`. */
export async function sharedPostgres() {
  asking ??= fetch(inject('postgresDesk')).then((response) => response.json());
  const { url, problem } = await asking;
  if (problem) throw new Error(problem);
  return url;
}

/** The URL of a database that is this test's own. Ask for it first, so that it is dropped after all that uses it. */
export async function freshDatabase(options = {}) {
  const url = await createDatabase(await sharedPostgres(), options);
  onTestFinished(() => dropDatabase(url));
  return url;
}
