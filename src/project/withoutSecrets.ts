/** A database's URL with only its host and path. A password may stand before the host, or in the query. */
export function withoutSecrets(url: string): string {
  // This @ may end a password or lie within one, so neither side of it is safe to show.
  if (/\?[^=]*=.*@/s.test(url)) return `${/^\s*(\w+:\/\/)/.exec(url)?.[1] ?? ''}…`;
  return url
    .trim()
    .replace(/\/\/.*@/s, '//')
    .replace(/[?#].*/s, '');
}
