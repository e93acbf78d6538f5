import type { Context, MiddlewareHandler } from 'hono';
import type { Exchange } from './Exchange.js';
import type { Gate } from './Gate.js';
import { isOwnHost, isOwnOrigin, parseHost } from './hosts.js';
import { httpLimits } from './httpLimits.js';
import { RateLimit } from './RateLimit.js';
import { refuse } from './refuse.js';

/** Keeps out the pages of other sites, also those that reach this machine under a name of their own. */
export function guardHost(allowed: readonly string[]): MiddlewareHandler<Exchange> {
  return async (context, next) => {
    const [host, origin] = [hostOf(context), context.req.header('Origin')];
    if (!host || !isOwnHost(host, allowed))
      return refuse(context, 403, 'The server does not answer to this host name. Start it with --allow-host NAME.');
    if (origin !== undefined && !isOwnOrigin(origin, host, allowed))
      return refuse(context, 403, 'The server takes no request from a page of another origin.');
    return next();
  };
}

/** Lets through whoever has a token, and has not used up its rate. */
export function guardToken(gate: Gate, requests: RateLimit): MiddlewareHandler<Exchange> {
  // They never hold up a good token: behind a proxy, one caller's failures would lock all out.
  const failures = new RateLimit(httpLimits.failuresPerMinute);
  return async (context, next) => {
    const token = /^Bearer +(\S.*)$/i.exec(context.req.header('Authorization') ?? '')?.[1];
    const visit = token && (await gate.admit(token, hostOf(context)?.origin ?? ''));
    if (!visit) {
      const seconds = failures.take(context.env.incoming.socket.remoteAddress ?? '');
      if (seconds > 0) return tooMany(context, seconds, `${failures.perMinute} requests a minute without a good token`);
      const headers = { 'WWW-Authenticate': `Bearer realm="stepchart"${token ? ', error="invalid_token"' : ''}` };
      const cause = token ? 'The token is wrong, or was removed.' : 'There is no token.';
      return refuse(context, 401, `${cause} Send one in the header Authorization: Bearer TOKEN.`, { headers });
    }
    context.set('visit', visit);
    const seconds = requests.take(visit.remote.name);
    return seconds > 0 ? tooMany(context, seconds, `${requests.perMinute} requests a minute for one token`) : next();
  };
}

function tooMany(context: Context, seconds: number, limit: string): Response {
  const headers = { 'Retry-After': String(seconds) };
  return refuse(context, 429, `The limit is ${limit}. Nothing has changed. Try again in ${seconds} s.`, { headers });
}

function hostOf({ req }: Context): URL | undefined {
  return parseHost(req.header('Host') ?? '', req.header('X-Forwarded-Proto') === 'https' ? 'https' : 'http');
}
