import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { Hider } from '../../src/http/Hider.js';
import { listen } from '../../src/http/listen.js';
import { RateLimit } from '../../src/http/RateLimit.js';
import { tokenIn } from '../../src/http/tokens.js';
import { findProject } from '../../src/project/Project.js';
import { createWorld } from '../support/world.js';
import { addToken, headersFor, PING, send, startHttpServer } from './support.js';

/** Sends a request that never ends, and gives the status that comes all the same. */
async function statusOfEndless(url, token, headers, mebibytes) {
  const sending = request(url, { method: 'POST', agent: false, headers: { ...headersFor(token), ...headers } });
  sending.on('error', () => {}).flushHeaders();
  sending.write(Buffer.alloc(mebibytes * 2 ** 20 + 1, ' '));
  const [response] = await once(sending, 'response');
  sending.destroy();
  return response.statusCode;
}

/** Reads only once all is sent, as many clients do, and has asked for the connection to be closed after. */
async function statusAfterSending(url, token, mebibytes) {
  const { host, hostname, port } = new URL(url);
  const body = Buffer.alloc(mebibytes * 2 ** 20, ' ');
  const socket = connect(Number(port), hostname).on('error', () => {});
  const headers = [`Host: ${host}`, `Authorization: Bearer ${token}`, `Content-Length: ${body.length}`];
  socket.write(`POST /mcp HTTP/1.1\r\nConnection: close\r\n${headers.join('\r\n')}\r\n\r\n`);
  await promisify(socket.write.bind(socket))(body);
  return Number(String(Buffer.concat(await socket.toArray())).split(' ')[1]);
}

it('refuses a request without a good token, from a strange host or origin, too large, or one too many', async () => {
  const world = createWorld();
  const args = ['--allow-host', 'Runs.Example.com', '--rate-limit', '30'];
  const { url, origin, token, log, stop } = await startHttpServer(world, { args, env: { STEPCHART_TOKEN: ' ' } });
  const { port } = new URL(url);
  const statusWith = async (headers) => (await send(url, { token, headers })).status;

  for (const authorization of [
    '',
    'Bearer',
    'Bearer  ',
    'Bearer undefined',
    `Basic ${token}`,
    token,
    `Bearer ${token}0`,
  ]) {
    const { status, headers } = await send(url, { headers: { authorization } });
    expect([status, headers['www-authenticate']]).toEqual([401, expect.stringMatching(/^Bearer /)]);
  }
  for (const path of ['mcp', 'api/runs'])
    expect((await send(`${origin}/${path}?token=${token}&access_token=${token}`)).status).toBe(401);

  for (const host of ['stepchart.example', '127.0.0.1.stepchart.example', 'a.runs.example.com'])
    expect(await statusWith({ host }), host).toBe(403);
  for (const other of ['https://stepchart.example', 'null', 'http://127.0.0.1:1', `${origin}@stepchart.example`])
    expect(await statusWith({ origin: other }), other).toBe(403);
  for (const headers of [
    { origin },
    { host: `[::1]:${port}`, origin: `http://localhost:${port}` },
    { host: 'runs.example.com', origin: 'https://runs.example.com' },
    { authorization: `bearer ${token}` },
  ])
    expect(await statusWith(headers)).toBe(200);
  expect((await send(`${origin}/healthz`, { method: 'GET', headers: { host: 'pod' } })).status).toBe(200);

  expect((await send(url, { token, method: 'GET' })).status).toBe(405);
  expect(JSON.parse((await send(url, { token, body: `[${PING}]` })).text)).toMatchObject([{ result: {} }]);
  for (const body of ['', '{', 'null', '[]', '{"jsonrpc":"1.0"}'])
    expect((await send(url, { token, body })).status, body).toBe(400);
  expect(await statusOfEndless(url, token, { 'content-length': 2 ** 40 }, 0)).toBe(413);
  expect(await statusOfEndless(url, token, {}, 32)).toBe(413);
  expect([await statusAfterSending(url, token, 33), await statusAfterSending(url, 'wrong', 20)]).toEqual([413, 401]);

  const batch = JSON.stringify(Array.from({ length: 90 }, (_, id) => ({ ...JSON.parse(PING), id })));
  expect(JSON.parse((await send(url, { token, body: batch })).text)).toHaveLength(90);
  const limited = await send(url, { token });
  expect([limited.status, Number(limited.headers['retry-after']) > 0]).toEqual([429, true]);
  const guesses = await Promise.all(Array.from({ length: 120 }, (_, n) => send(url, { token: `guess-${n}` })));
  expect(new Set(guesses.map(({ status }) => status))).toEqual(new Set([401, 429]));
  expect((await send(url, { token: await addToken(world, 'ada', 'read') })).status).toBe(200);

  const { stdout, stderr } = await stop('SIGINT');
  expect(stdout.split(token)).toHaveLength(2);
  expect(stderr).not.toMatch(/stepchart_|guess/);
  expect(log().find(({ event }) => event === 'warning').message).toContain('STEPCHART_TOKEN is blank');
});

it('takes no blank or unexpanded STEPCHART_TOKEN for a token', () => {
  const blanks = [undefined, '', ' \t\n', '$TOKEN', `\${TOKEN}`, '$(TOKEN)'];

  expect(blanks.flatMap((STEPCHART_TOKEN) => tokenIn({ STEPCHART_TOKEN }) ?? [])).toEqual([]);
  expect(() => tokenIn({ STEPCHART_TOKEN: 'two\nlines' })).toThrow('printable ASCII');
});

it('gives a rate back steadily, and saves up no more than a minute of it', () => {
  const limit = new RateLimit(2);

  expect([0, 0, 0, 15_000, 30_000, 30_000].map((now) => limit.take('a', 1, now))).toEqual([0, 0, 30, 15, 0, 30]);
  expect([1, 2, 3].map(() => limit.take('a', 1, 3_600_000))).toEqual([0, 0, 30]);
});

it('hangs up on a client that is silent, slow with its headers or its body, or idle', async () => {
  const answer = (incoming, outgoing) => incoming.resume().on('end', () => outgoing.end());
  const server = await listen(answer, '127.0.0.1', 0, { headersMs: 100, requestMs: 200, idleMs: 1000 });
  onTestFinished(() => server.close().closeAllConnections());
  const head = 'POST / HTTP/1.1\r\nHost: localhost\r\n';

  const heard = await Promise.all(
    ['', head, `${head}Content-Length: 9\r\n\r\nhalf`, `${head}\r\n`].map(async (text) => {
      const socket = connect(server.address().port, '127.0.0.1');
      socket.write(text);
      return Buffer.concat(await socket.toArray())
        .toString()
        .slice(9, 12);
    }),
  );

  expect(heard).toEqual(['408', '408', '408', '200']);
});

it("keeps a database's password out of the log however it is written, and folders out of replies", () => {
  const { env, folder } = createWorld();
  const url = 'postgres://team:p%40ss+1@db.example/runs';
  const hider = new Hider(findProject({ env: { ...env, STEPCHART_DATABASE_URL: url }, cwd: folder }), 'own');

  expect(hider.secrets(`${url} refused p@ss+1 and p%40ss+1 as shown`)).toBe(
    '<database> refused <secret> and <secret> as shown',
  );
  expect(hider.places(`${url}, ${folder}/a, ${pathToFileURL(folder)}/b`)).toBe(
    '<database>, <project>/a, file://<project>/b',
  );
});

it('takes the options of HTTP only with --http, and only if they make sense', async () => {
  const world = createWorld();
  for (const args of [
    ['--port', '0'],
    ['--http', '--host', ''],
    ['--http', '--allow-host', 'https://a.example'],
  ])
    expect((await world.cli(['serve', ...args])).code, args.join(' ')).toBe(2);
});
