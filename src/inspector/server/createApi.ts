import { Hono } from 'hono';
import { errorReply } from '../../runs/view/errorReply.js';
import type { Inspector } from '../Inspector.js';
import { generalRoutes } from './generalRoutes.js';
import { runRoutes } from './runRoutes.js';

const STATUSES: Readonly<Record<string, 403 | 404 | 409 | 413 | 500 | 503>> = {
  Forbidden: 403,
  NotFound: 404,
  OutOfSync: 409,
  TerminalError: 409,
  TooLarge: 413,
  InternalError: 500,
  StorageError: 503,
};

/** All that the page reads and does. Whoever mounts it has checked the caller. */
export function createApi(inspector: Inspector): Hono {
  const app = new Hono();
  app.route('/api', generalRoutes(inspector));
  app.route('/api/runs/:id', runRoutes(inspector));
  app.onError((error, context) => {
    // The view that comes with some errors is not masked, so it stays here.
    const { current: _, ...reply } = (inspector.remote?.replyTo ?? errorReply)(error);
    return context.json(reply, STATUSES[reply.error] ?? 400);
  });
  return app;
}
