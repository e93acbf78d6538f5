const SECRET_WORD =
  /(?:password|passwd|passphrase|secret|credential|cookie|apikey)s?$|token$|^(?:authorization|pwd|jwt)$/;
const SECRET_PAIR =
  /^(?:(?:api|private|access|signing|encryption|master|ssh|license|account|subscription|auth) keys?|(?:api|access|auth|refresh) tokens|(?:db|user|admin|smtp|mail|ftp|redis|mysql) pass|(?:basic|proxy|http) auth|connection string)$/;
/** A key that ends in one of these says something about a secret, and does not hold it. */
const ABOUT =
  /^(?:count|limit|budget|usage|used|cost|length|size|type|kind|name|names|file|path|dir|url|uri|endpoint|id|ttl|expiry|expires|at|in|required|found|policy|status|scope|scopes|stdin|error|scan|check|reset)$/;
const LONGEST_KEY = 100;
/** Every secret key holds one of these. */
export const SECRET_STEM = /pass|pwd|secret|token|key|auth|cred|cookie|jwt|conn/i;

/** Whether a key names a secret, in any style: `api_key`, `apiKey`, `X-Api-Key`, `PGPASSWORD`. */
export function isSecretKey(key: string): boolean {
  // PWD is the shell's current folder.
  if (key.length > LONGEST_KEY || key === 'PWD' || !SECRET_STEM.test(key)) return false;
  const words = key.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((word) => word.toLowerCase()) ?? [];
  if (ABOUT.test(words.at(-1) ?? '')) return false;
  return (
    /^_?auth$/i.test(key) ||
    SECRET_WORD.test(words.join('')) ||
    words.some((word, index) => SECRET_WORD.test(word) || SECRET_PAIR.test(`${words[index - 1]} ${word}`))
  );
}

/** Whether the next word of a command line is a secret. */
export function isSecretFlag(word: unknown): boolean {
  return typeof word === 'string' && /^--?(?!no-)\w[\w-]*$/.test(word) && isSecretKey(word);
}
