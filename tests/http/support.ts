import { once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { makeToken } from '../../src/http/tokens.js';
import { storeOf } from '../../src/runs/Service.js';
import { sha256 } from '../../src/values/sha256.js';
import { toolsOf } from '../support/connect.js';
import { projectOf } from '../support/world.js';

/** Starts `serve --http` in a world, on a free port unless `args` names one. It is stopped when the test ends. */
export async function startHttpServer(world, { args = [], ...options } = {}) {
  let child = null;
  let stderr = '';
  const ended = world.cli(['serve', '--http', '--port', '0', '--json', ...args], {
    ...options,
    onSpawn(spawned) {
      child = spawned;
      child.stderr.on('data', (chunk) => {
        stderr += chunk;
      });
    },
  });
  /** Gives the exit code, and all that was printed. */
  function stop(signal = 'SIGTERM') {
    child.kill(signal);
    return ended;
  }
  world.onCleanup(() => stop());
  const [line] = await Promise.race([once(createInterface({ input: child.stdout }), 'line'), ended.then(() => ['{}'])]);
  const { url, token = options.env?.STEPCHART_TOKEN } = JSON.parse(line);
  if (!url) throw new Error(`The server did not start: ${line} ${stderr}`);
  return {
    url,
    origin: new URL(url).origin,
    token,
    pid: child.pid,
    ended,
    stop,
    log: () =>
      stderr
        .split('\n')
        .slice(0, -1)
        .map((text) => JSON.parse(text)),
    async connect(bearer = token, settings = {}) {
      const agent = await connectHttp(url, bearer, settings);
      world.onCleanup(agent.close);
      return agent;
    },
  };
}

/** Connects the MCP SDK's client. `settings` may give it capabilities, and a `fetch` of its own. */
async function connectHttp(url, token, { capabilities = {}, ...settings } = {}) {
  const client = new Client({ name: 'test-agent', version: '1' }, { capabilities });
  const requestInit = { headers: { Authorization: `Bearer ${token}` } };
  await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit, ...settings }));
  return { client, ...toolsOf(client), close: () => client.close() };
}

/** Stores a named token, which spares a start of the command. */
export async function addToken(world, name, right, project = world.folder) {
  const token = makeToken();
  const store = storeOf(projectOf(world));
  await store.addToken({ name, hash: sha256(token), project, right, createdAt: new Date().toISOString() });
  await store.close();
  return token;
}

export const PING = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'ping' });

export function headersFor(token) {
  return {
    accept: 'application/json, text/event-stream',
    'content-type': 'application/json',
    ...(token !== undefined && { authorization: `Bearer ${token}` }),
  };
}

/** Unlike `fetch`, this sends any header as it is given. */
export function send(url, { method = 'POST', token, headers = {}, body = method === 'POST' ? PING : undefined } = {}) {
  return new Promise((resolve, reject) => {
    request(url, { method, headers: { ...headersFor(token), ...headers } }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    })
      .on('error', reject)
      .end(body);
  });
}
