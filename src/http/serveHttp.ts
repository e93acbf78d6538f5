import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import { Toolbox } from '../mcp/Toolbox.js';
import type { Project } from '../project/Project.js';
import { ProcessPool } from '../runs/effects/ProcessPool.js';
import type { Service } from '../runs/Service.js';
import { serverService } from '../runs/serverService.js';
import { createApp } from './createApp.js';
import { Gate } from './Gate.js';
import { Hider } from './Hider.js';
import { isLoopback, parseHost } from './hosts.js';
import { httpLimits } from './httpLimits.js';
import { Log } from './Log.js';
import { listen } from './listen.js';
import { makeToken, tokenIn } from './tokens.js';

export interface HttpOptions {
  readonly host?: string;
  readonly port?: number;
  readonly allowHost?: readonly string[];
  readonly rateLimit?: number;
  readonly drain?: number;
}

export interface Listening {
  readonly url: string;
  readonly inspector: string;
  /** Only one that the server made. */
  readonly token?: string;
}

const WILDCARDS: Readonly<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '[::]': '[::1]' };
const SHORTEST_GOOD_TOKEN = 20;
/** For ending effects and closing the database, which may not answer. */
const CLOSING_MS = 4000;

/** Serves MCP and the inspector until `stop` aborts, and then drains. */
export async function serveHttp(
  project: Project,
  options: HttpOptions,
  stop: AbortSignal,
  announce: (listening: Listening) => void,
): Promise<void> {
  const { host = '127.0.0.1', port = httpLimits.port, allowHost = [], drain = httpLimits.drainSeconds } = options;
  const given = tokenIn(process.env);
  const token = given ?? makeToken();
  const hider = new Hider(project, token);
  const log = new Log(hider);
  const service = serverService({
    project,
    performer: new ProcessPool((text) => log.printed(text)),
    log: (message) => log.write('error', 'problem', {}, message),
  });
  const gate = new Gate(service, token, hider);
  // A database that cannot be opened is better reported now than to the first caller.
  await service.store.readRevision();

  const bound = parseHost(host);
  const name = WILDCARDS[bound?.hostname ?? ''] ?? bound?.hostname ?? host;
  const app = createApp({
    store: service.store,
    gate,
    log,
    withToolbox: (use) => use(toolbox),
    allowedHosts: [name, ...allowHost],
    requestsPerMinute: options.rateLimit ?? httpLimits.requestsPerMinute,
    stop,
  });
  const server = await listen(getRequestListener(app.fetch), host.replace(/^\[(.*)\]$/, '$1'), port);
  // Only now, since it starts timers and effects, which a server that cannot listen must not.
  const toolbox = new Toolbox(project, service);
  const origin = `http://${name}:${(server.address() as AddressInfo).port}`;
  log.captureConsole();
  announce({ url: `${origin}/mcp`, inspector: `${origin}/`, token: given ? undefined : token });
  log.write('info', 'listening', { url: `${origin}/mcp`, workspace: project.folder, pid: process.pid });
  for (const warning of warningsOn(bound, given)) log.write('warn', 'warning', {}, warning);

  if (!stop.aborted) await once(stop, 'abort');
  log.write('info', 'draining', { seconds: drain });
  toolbox.stopWaiting();
  await finishWork(server, service, drain * 1000);
  await Promise.race([toolbox.close(), sleep(CLOSING_MS)]);
  log.write('info', 'stopped');
}

async function finishWork(server: Server, { effects }: Service, ms: number): Promise<void> {
  const over = AbortSignal.timeout(Math.min(ms, 2 ** 31 - 1));
  // A connection whose answer was already on its way becomes idle only later.
  const sweeping = setInterval(() => server.closeIdleConnections(), 50);
  const closed = once(server.close(), 'close', { signal: over }).catch(() => server.closeAllConnections());
  await Promise.all([closed, effects.finish(over)]);
  clearInterval(sweeping);
}

function warningsOn(bound: URL | undefined, given: string | undefined): string[] {
  return [
    !(bound && isLoopback(bound)) &&
      'Other machines can reach this port, and it has no TLS. Put a proxy with TLS in front, and name it with --allow-host.',
    given === undefined &&
      process.env.STEPCHART_TOKEN !== undefined &&
      'STEPCHART_TOKEN is blank or a placeholder, so a token was made in its place.',
    given !== undefined &&
      given.length < SHORTEST_GOOD_TOKEN &&
      `STEPCHART_TOKEN is short enough to guess. Use ${SHORTEST_GOOD_TOKEN} random characters or more.`,
  ].filter((warning) => warning !== false);
}
