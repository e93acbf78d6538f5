/** A database's URL with only its host and path. A password may stand before the one, or after the other. */
export function withoutSecrets(url: string): string {
  return url
    .trim()
    .replace(/\/\/.*@/s, '//')
    .replace(/[?#].*/s, '');
}
