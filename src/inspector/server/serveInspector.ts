import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { StepchartError } from '../../values/StepchartError.js';
import { messageOf } from '../../values/text.js';
import { STATELY_URL } from '../api.js';
import type { Inspector } from '../Inspector.js';
import { assets } from './assets.js';
import { createApi } from './createApi.js';
import { guard } from './guard.js';
import { pageHeaders } from './pageHeaders.js';

const HOST = '127.0.0.1';
const USUAL_PORT = 7837;

/** Serves the page until the inspector's `stop` aborts, and gives its address. */
export async function serveInspector(inspector: Inspector, port?: number): Promise<string> {
  const token = randomBytes(24).toString('base64url');
  const app = new Hono()
    .use(pageHeaders(inspector.options.stately ? new URL(STATELY_URL).origin : undefined), guard(token))
    .route('/', assets(token))
    .route('/', createApi(inspector));
  const server = createServer(getRequestListener(app.fetch));
  try {
    await listen(server, port ?? USUAL_PORT).catch((error) =>
      port === undefined ? listen(server, 0) : Promise.reject(error),
    );
  } catch (error) {
    throw new StepchartError(
      'InvalidArgument',
      `The inspector cannot listen on port ${port ?? USUAL_PORT}: ${messageOf(error)}. Name another, or pass --port 0 for a free one.`,
    );
  }
  inspector.stop.addEventListener('abort', () => server.close().closeAllConnections());
  return `http://${HOST}:${(server.address() as AddressInfo).port}/?token=${token}`;
}

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, HOST), 'listening');
}
