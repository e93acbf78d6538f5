import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { StepchartError } from '../values/StepchartError.js';
import { messageOf } from '../values/text.js';
import { httpLimits } from './httpLimits.js';

type Timeouts = Readonly<Record<'headersMs' | 'requestMs' | 'idleMs', number>>;

/** Opens the port, with the limits that keep slow and silent clients from using up its connections. */
export async function listen(
  listener: RequestListener,
  host: string,
  port: number,
  { headersMs, requestMs, idleMs }: Timeouts = httpLimits,
): Promise<Server> {
  const server = createServer(
    {
      headersTimeout: headersMs,
      requestTimeout: requestMs,
      keepAliveTimeout: idleMs,
      connectionsCheckingInterval: headersMs / 10,
    },
    listener,
  );
  server.maxConnections = httpLimits.connections;
  // For a client that does not read its answer. No call waits this long.
  server.timeout = idleMs;
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new StepchartError(
      'InvalidArgument',
      `The server cannot listen on port ${port} of ${host}: ${messageOf(error)}. Name another --host or --port; --port 0 picks a free one.`,
    );
  }
  return server;
}
