import type { MiddlewareHandler } from 'hono';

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
