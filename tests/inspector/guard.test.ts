import { createServer, request } from 'node:http';
import { expect, it } from 'vitest';
import { createShop, inBrowser, serveHere, shipToApproval, startInspector } from './support.js';

/** Unlike `fetch`, this sends any header as it is given. */
function statusOf(url, headers = {}, method = 'GET') {
  return new Promise((resolve, reject) => {
    request(url, { method, headers }, (response) => resolve(response.destroy().statusCode))
      .on('error', reject)
      .end(method === 'POST' ? '{"type":"cancel"}' : undefined);
  });
}

it('refuses every request that lacks the token, or names another host or origin', async () => {
  const shop = createShop();
  const run = await shop.start('hello');
  const { url, origin, apiUrl } = await serveHere(shop);
  const requests = [
    [url],
    [url.replace('/?', '/main.js?')],
    [apiUrl('changes')],
    [apiUrl(`runs/${run.id}/report`)],
    [apiUrl(`runs/${run.id}/actions`), 'POST'],
  ];

  for (const [address, method] of requests) {
    expect(await statusOf(address.split('?')[0], {}, method)).toBe(401);
    expect(await statusOf(`${address}x`, {}, method)).toBe(401);
    for (const host of ['stepchart.example', '127.0.0.1.stepchart.example'])
      expect(await statusOf(address, { host }, method)).toBe(403);
    for (const other of ['https://stepchart.example', 'null', 'http://127.0.0.1:1'])
      expect(await statusOf(address, { origin: other }, method)).toBe(403);
  }
  expect((await run.view()).state).toBe('awaiting_result');
  for (const [address, method] of requests) expect(await statusOf(address, { origin }, method)).toBe(200);

  const policy = (await fetch(url)).headers.get('content-security-policy');
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toMatch(/unsafe|http|\*/);
});

it('only reads without a terminal, except on a run that began with headlessApprovals', async () => {
  const shop = createShop();
  const guarded = await shipToApproval(shop);
  const { url, act, stop } = await startInspector(shop, [guarded.id.slice(0, 6)]);
  shop.settings({ ...JSON.parse(shop.read('.claude/sequencer/config.json')), headlessApprovals: true });
  const headless = await shipToApproval(shop);
  const approval = { type: 'approve', step: 5, choice: 'staging' };
  const before = await guarded.entries();

  expect(url).toMatch(new RegExp(`^http://127\\.0\\.0\\.1:\\d+/\\?token=[\\w-]{32}#/runs/${guarded.id}$`));
  for (const action of [
    approval,
    { type: 'reject', step: 5 },
    { type: 'cancel' },
    { type: 'fork', step: 1 },
    { type: 'send', event: 'abandon' },
  ])
    expect((await act(guarded.id, action)).message).toContain('only reads');
  expect(await guarded.entries()).toEqual(before);

  expect((await act(headless.id, { type: 'approve' })).message).toContain('step');
  const twice = await Promise.all([act(headless.id, approval), act(headless.id, approval)]);
  expect(twice.map(({ error }) => error).sort()).toEqual(['OutOfSync', undefined]);
  expect((await headless.entries('approval'))[0].caller).toMatchObject({ channel: 'inspector', headless: true });
  expect((await stop()).stderr).toContain('only reads');
});

it('says what to do about a port that is taken, and a run that does not exist', async () => {
  const shop = createShop();
  const { port } = new URL((await serveHere(shop)).url);

  expect(await shop.json(['inspect', '--port', port])).toMatchObject({ message: expect.stringContaining('--port 0') });
  expect(await shop.json(['inspect', 'abc', '--port', '0'])).toMatchObject({ error: 'NotFound' });
});

inBrowser('a page of another origin', (open) => {
  it('can neither act, read nor frame the inspector, even with its token', async () => {
    const shop = createShop();
    const run = await shop.start('hello');
    const { url, apiUrl } = await serveHere(shop);
    const other = createServer((_, response) =>
      response.setHeader('content-type', 'text/html').end(`<iframe src="${url}"></iframe>`),
    );
    await new Promise((resolve) => other.listen(0, '127.0.0.1', resolve));
    shop.onCleanup(() => other.close().closeAllConnections());
    const page = await open(`http://127.0.0.1:${other.address().port}/`);

    const outcomes = await page.evaluate(
      ([acting, reading]) =>
        Promise.allSettled([
          fetch(acting, { method: 'POST', mode: 'no-cors', body: '{"type":"cancel"}' }),
          fetch(reading),
        ]).then((all) => all.map(({ status }) => status)),
      [apiUrl(`runs/${run.id}/actions`), apiUrl('runs')],
    );

    expect(outcomes).toEqual(['rejected', 'rejected']);
    expect((await run.view()).state).toBe('awaiting_result');
    expect(await page.frames()[1].content()).not.toContain('main.js');
  });
});
