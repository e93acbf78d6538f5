import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { afterAll, describe, onTestFinished } from 'vitest';
import { findBrowser, launchBrowser } from '../../bench/browser.js';
import { Inspector } from '../../src/inspector/Inspector.js';
import { serveInspector } from '../../src/inspector/server/serveInspector.js';
import { Service } from '../../src/runs/Service.js';
import { settle } from '../../src/runs/waiting/settle.js';
import { createHarness } from '../support/harness.js';
import { node } from '../support/machines.js';
import { projectOf } from '../support/world.js';

/** A project with the program `ship`, whose check passes unless the file `broken` is there. */
export function createShop(settings = {}) {
  const harness = createHarness();
  harness.program('ship', readFileSync(new URL('./ship.ts', import.meta.url), 'utf8'));
  const script = "if (fs.existsSync('broken')) { console.log('\\x1b[31m1 <b>failed</b>'); process.exit(1) }";
  harness.settings({ checks: { test: node(script) }, ...settings });
  return harness;
}

/** Brings a run of `ship` to its approval. */
export async function shipToApproval(shop, params = {}, summary = 'Coupons work.') {
  const run = await shop.start('ship', { goal: 'Add coupons', ...params });
  await run.answer({ summary });
  await shop.withService(async (service) => {
    await settle(service, await service.ledger.load(run.id), { isBusy: () => service.effects.isAttending(run.id) });
  });
  for (const file of ['cart', 'coupon', 'total']) await run.answer({ summary: `The ${file} is fine.` });
  return run;
}

/** Runs the command, and gives the address that it prints first. */
export async function startInspector(world, args = [], { terminal = false } = {}) {
  const spawned = [];
  const start = terminal ? world.terminal : world.cli;
  const ended = start(['inspect', '--port', '0', ...args], { onSpawn: (child) => spawned.push(child) });
  const [child] = spawned;
  function stop() {
    if (terminal) child.stdin.write('\x03');
    else child.kill('SIGINT');
    return ended;
  }
  world.onCleanup(stop);
  const [url] = await Promise.race([
    once(createInterface({ input: child.stdout }), 'line'),
    ended.then(({ stderr }) => [stderr]),
  ]);
  return { url, stop, ...clientOf(url) };
}

/** The same server in this process, which spares a start. */
export async function serveHere(world, options = {}) {
  const service = new Service({ project: projectOf(world) });
  const stop = new AbortController();
  const url = await serveInspector(new Inspector(service, { hasTerminal: true, ...options }, stop.signal), 0);
  world.onCleanup(() => {
    stop.abort();
    return service.close();
  });
  return { url, ...clientOf(url) };
}

function clientOf(address) {
  const { origin, search } = new URL(address);
  const apiUrl = (path) => `${origin}/api/${path}${path.includes('?') ? '&' : '?'}${search.slice(1)}`;
  return {
    origin,
    apiUrl,
    get: async (path) => (await fetch(apiUrl(path))).json(),
    act: async (id, action) =>
      (await fetch(apiUrl(`runs/${id}/actions`), { method: 'POST', body: JSON.stringify(action) })).json(),
  };
}

/** A group of tests that need Chromium. They get a function that opens a page. */
export function inBrowser(title, define) {
  const executable = findBrowser();
  describe.skipIf(!executable)(title, () => {
    let launching = null;
    afterAll(async () => (await launching)?.close());
    define(async (url, options = {}) => {
      launching ??= launchBrowser(executable);
      const page = await (await launching).newPage(options);
      onTestFinished(() => page.close());
      page.complaints = [];
      page.on('pageerror', (error) => page.complaints.push(error.message));
      page.on('console', (message) => message.type() === 'error' && page.complaints.push(message.text()));
      await options.before?.(page);
      await page.goto(url);
      return page;
    });
  });
}

/** The innermost states that are lit. */
export function litStates(page) {
  return page
    .locator('.is-active:not(.container)')
    .evaluateAll((all) => all.map(({ dataset }) => dataset.state).sort());
}
