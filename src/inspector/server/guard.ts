import type { MiddlewareHandler } from 'hono';
import { isSameSecret } from '../../values/isSameSecret.js';

// Any port, so that the page also works through a forwarded one.
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

/**
 * Lets through only what the page itself asks for. The token travels in the address and not in a cookie, since a
 * browser would send a cookie to every other port of this machine as well.
 */
export function guard(token: string): MiddlewareHandler {
  return async (context, next) => {
    const { req } = context;
    const [host = '', origin] = [req.header('Host'), req.header('Origin')];
    if (!LOOPBACK.test(host)) return context.text('The inspector answers only to 127.0.0.1 and localhost.', 403);
    // A link to the page may stand anywhere. Nothing else may come from another site.
    const isLink = req.path === '/' && req.header('Sec-Fetch-Dest') === 'document';
    const isForeign = /^(cross|same)-site$/.test(req.header('Sec-Fetch-Site') ?? '') && !isLink;
    if (isForeign || (origin !== undefined && origin !== `http://${host}`))
      return context.text('The inspector takes no request from another origin.', 403);
    if (!isSameSecret(req.query('token') ?? '', token))
      return context.text('The token is missing or wrong. Open the whole address that stepchart inspect printed.', 401);
    return next();
  };
}
