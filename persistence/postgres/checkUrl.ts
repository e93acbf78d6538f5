import { StoreFailure } from '../Store.js';

/** pg takes these for verify-full, and warns of that in nine lines at every start. */
const SSL_ALIAS = /(?<=[?&]sslmode=)(?:prefer|require|verify-ca)(?=&|$)/g;

/**
 * Refuses what is not plainly a PostgreSQL URL, and gives the rest as the driver should get it. It may hold a password
 * anywhere, so no message quotes it.
 */
export function checkUrl(given: string): string {
  const url = given.trim();
  const afterHost = /^postgres(?:ql)?:\/\/[^/?#]*(.*)$/is.exec(url)?.[1];
  if (afterHost === undefined) {
    // Falling back to the local file would hide runs from the team that expects them.
    throw new StoreFailure(
      'STEPCHART_DATABASE_URL must begin with postgres:// or postgresql://, as in postgres://user:password@host/database. ' +
        'Unset it to keep runs in SQLite.',
    );
  }
  // The rest of such a password would be taken for the name of a host or a database, and be shown as one.
  if (afterHost.includes('@')) throw malformedUrl();
  return /[?&]uselibpqcompat=true(&|$)/.test(url) ? url : url.replace(SSL_ALIAS, 'verify-full');
}

export function malformedUrl(): StoreFailure {
  return new StoreFailure(
    'STEPCHART_DATABASE_URL is not a valid URL. Write it as postgres://user:password@host:5432/database, with any ' +
      '/ ? # @ or % inside a part percent-encoded: %2F %3F %23 %40 %25.',
  );
}
