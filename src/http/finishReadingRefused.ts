import { finished } from 'node:stream';
import type { MiddlewareHandler } from 'hono';
import type { Exchange } from './Exchange.js';

/**
 * A refusal that comes before the end of its request is sent whole and at once, but ended only when the rest has been
 * read and dropped. Many clients send all before they read, and would else get a reset connection in its place.
 * The limit on a request's time still holds.
 */
export const finishReadingRefused: MiddlewareHandler<Exchange> = async (context, next) => {
  await next();
  const { incoming } = context.env;
  if (incoming.complete || incoming.method !== 'POST' || context.res.status < 400) return;
  const { status, headers } = context.res;
  const bytes = new Uint8Array(await context.res.arrayBuffer());
  let stopListening = (): void => {};
  const body = new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      // A reader that gave up half way would hold the rest back.
      stopListening = finished(incoming.removeAllListeners('data').resume(), () => controller.close());
    },
    cancel: () => stopListening(),
  });
  context.res = new Response(body, { status, headers });
  context.res.headers.set('Content-Length', String(bytes.length));
};
