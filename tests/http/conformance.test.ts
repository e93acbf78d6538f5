import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { resolve } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { createWorld } from '../support/world.js';
import { startHttpServer } from './support.js';

const SCENARIOS = [
  'server-initialize',
  'ping',
  'tools-list',
  'resources-list',
  'prompts-list',
  'dns-rebinding-protection',
];

/** The suite sends no token, so this adds one. Host and Origin pass as they came. */
async function startProxy(world, { origin, token }) {
  const proxy = createServer((incoming, outgoing) => {
    const headers = { ...incoming.headers, authorization: `Bearer ${token}` };
    const forwarded = request(origin + incoming.url, { method: incoming.method, headers }, (response) =>
      response.pipe(outgoing.writeHead(response.statusCode, response.headers)),
    );
    incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  world.onCleanup(() => proxy.close().closeAllConnections());
  return `http://127.0.0.1:${proxy.address().port}/mcp`;
}

it("passes the protocol's own conformance scenarios", async () => {
  const world = createWorld();
  const url = await startProxy(world, await startHttpServer(world));
  const suite = resolve('node_modules/@modelcontextprotocol/conformance/dist/index.js');
  const options = { cwd: world.root, env: world.env, extendEnv: false, reject: false };

  // One start plays all scenarios for less than six starts cost. Most others need the suite's own fixture tools.
  const { stdout } = await execa(process.execPath, [suite, 'server', '--url', url], options);

  for (const scenario of SCENARIOS) expect(stdout).toMatch(new RegExp(` ${scenario}: [1-9] passed, 0 failed`));
});
