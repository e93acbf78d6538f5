import { limits } from '../values/limits.js';

/** With the defaults of those that an option sets. docs/http.md lists them. */
export const httpLimits = {
  port: 7838,
  /** The largest result still fits when its client escapes every letter that is not ASCII. */
  bodyBytes: 4 * limits.payloadBytes,
  requestsPerMinute: 60_000,
  failuresPerMinute: 60,
  connections: 2000,
  headersMs: 10_000,
  requestMs: 60_000,
  /** Longer than the minute of common proxies, which would else send on a connection that is being closed. */
  idleMs: 65_000,
  drainSeconds: 5,
} as const;
