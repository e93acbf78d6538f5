import type { MiddlewareHandler } from 'hono';
import { isSameSecret } from '../../values/isSameSecret.js';

// Any port, so that the page also works through a forwarded one.
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  // No string can become markup or code, whatever a mistake in the page would do with it.
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
];

export function pageHeaders(framedOrigin?: string): MiddlewareHandler {
  const headers = {
    'Content-Security-Policy': [...POLICY, ...(framedOrigin ? [`frame-src ${framedOrigin}`] : [])].join('; '),
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
  };
  return (context, next) => {
    for (const [name, value] of Object.entries(headers)) context.header(name, value);
    return next();
  };
}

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
