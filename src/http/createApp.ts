import { Hono, type MiddlewareHandler } from 'hono';
import type { Store } from '../../persistence/Store.js';
import type { SharedInspector } from '../inspector/server/SharedInspector.js';
import type { UseToolbox } from '../mcp/createServer.js';
import { getOwn } from '../values/json.js';
import type { Exchange } from './Exchange.js';
import { finishReadingRefused } from './finishReadingRefused.js';
import type { Gate } from './Gate.js';
import { guardHost, guardToken } from './guards.js';
import { healthRoute } from './healthRoute.js';
import type { Log } from './Log.js';
import { mcpRoute } from './mcpRoute.js';
import { RateLimit } from './RateLimit.js';
import { refuse } from './refuse.js';

export interface Parts {
  readonly store: Store;
  readonly gate: Gate;
  readonly log: Log;
  readonly withToolbox: UseToolbox;
  readonly allowedHosts: readonly string[];
  readonly requestsPerMinute: number;
  readonly stop: AbortSignal;
}

const ROUTES: Readonly<Record<string, string>> = { mcp: 'mcp', health: 'health', healthz: 'health', api: 'inspector' };

export function createApp({
  store,
  gate,
  log,
  withToolbox,
  allowedHosts,
  requestsPerMinute,
  stop,
}: Parts): Hono<Exchange> {
  const app = new Hono<Exchange>({ strict: false });
  const requests = new RateLimit(requestsPerMinute);
  const withToken = guardToken(gate, requests);
  // Many servers never show the page.
  let loading: Promise<SharedInspector> | undefined;
  const inspector = (): Promise<SharedInspector> => {
    loading ??= import('../inspector/server/SharedInspector.js').then(
      ({ SharedInspector }) => new SharedInspector(stop),
    );
    return loading;
  };
  app.use(logRequests(log), finishReadingRefused, refuseWhenDraining(stop));
  // A load balancer asks by an address that the server cannot know.
  app.on('GET', ['/health', '/healthz'], healthRoute(store));
  app.use(guardHost(allowedHosts));
  app.all('/mcp', withToken, mcpRoute(withToolbox, requests));
  app.on('GET', ['/', '/main.js', '/main.css', '/icon.svg'], async ({ req }) => (await inspector()).page(req.raw));
  app.all('/api/*', withToken, async (context) => (await inspector()).api(context.req.raw, context.get('visit')));
  app.notFound((context) => refuse(context, 404, 'There is nothing here. MCP is served at /mcp.'));
  app.onError((error, context) => {
    if (context.env.incoming.errored) return refuse(context, 400, 'The request was cut off.');
    const { error: code, message } = gate.replyTo(error);
    return code === 'StorageError'
      ? refuse(context, 503, `${code}: ${message}`, { headers: { 'Retry-After': '1' } })
      : refuse(context, 500, message);
  });
  return app;
}

/** The path itself is not logged, since a caller may have put a token there. */
function logRequests(log: Log): MiddlewareHandler<Exchange> {
  return (context, next) => {
    const { incoming, outgoing } = context.env;
    const [began, address] = [performance.now(), incoming.socket.remoteAddress];
    const route = getOwn(ROUTES, context.req.path.split('/')[1] ?? '') ?? 'other';
    outgoing.once('close', () => {
      // A client may leave as soon as it has its refusal, with the rest of its request unsent.
      const status =
        outgoing.writableFinished || (outgoing.headersSent && !incoming.complete) ? outgoing.statusCode : undefined;
      // Probes and open pages ask all the time.
      if (status === 200 && incoming.method === 'GET') return;
      const caller = context.get('visit')?.remote.name;
      const ms = Math.round(performance.now() - began);
      const fields = { method: incoming.method, route, status, ms, address, caller, ...context.get('noted') };
      log.write((status ?? 0) >= 400 ? 'warn' : 'info', status ? 'request' : 'abandoned', fields);
    });
    return next();
  };
}

/** The port is closed by then, but a request can still come on a connection that was open. */
function refuseWhenDraining(stop: AbortSignal): MiddlewareHandler<Exchange> {
  return async (context, next) => {
    if (stop.aborted) {
      const headers = { 'Retry-After': '1', Connection: 'close' };
      return refuse(context, 503, 'The server is stopping. Nothing has changed. Send the same call again.', {
        headers,
      });
    }
    await next();
    if (stop.aborted) context.env.outgoing.shouldKeepAlive = false;
  };
}
