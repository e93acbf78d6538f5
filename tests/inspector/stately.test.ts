import { build } from 'esbuild';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { createMachine } from 'xstate';
import { createShop, inBrowser, serveHere, shipToApproval, startInspector } from './support.js';

it("sends messages of the types that Stately's package declares", async () => {
  const flags = ['--ignoreConfig', '--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext'];
  const { stdout, exitCode } = await execa('tsc', [...flags, 'tests/inspector/statelyTypes.ts'], {
    preferLocal: true,
    reject: false,
  });

  expect({ stdout, exitCode }).toEqual({ stdout: '', exitCode: 0 });
});

it('announces each actor before it speaks of it, with a machine that has every state it is said to be in', async () => {
  const shop = createShop();
  const run = await shipToApproval(shop);
  await run.approve({ choice: 'staging' });
  await run.answer({ message: 'Hi' });
  const { messages } = await (await serveHere(shop, { stately: true })).get(`runs/${run.id}/stately`);
  const machines = new Map();

  for (const { type, sessionId, parentId, sourceId, definition, snapshot } of messages) {
    if (type === '@xstate.actor') machines.set(sessionId, createMachine(JSON.parse(definition)));
    for (const id of [sessionId, parentId, sourceId].filter(Boolean)) expect([...machines.keys()]).toContain(id);
    if (snapshot?.value)
      expect(machines.get(sessionId).resolveState({ value: snapshot.value }).value).toEqual(snapshot.value);
  }
  expect([...machines.values()].map(({ id }) => id)).toEqual(expect.arrayContaining(['ship', 'review-file', 'hello']));
  expect(new Set(messages.map(({ id }) => id)).size).toBe(messages.length);
  expect(messages.findLast(({ sessionId }) => sessionId === run.id).snapshot).toMatchObject({
    status: 'done',
    value: 'shipped',
  });
});

inBrowser("Stately's inspector", (open) => {
  /** The browser gets this in place of the hosted page: the package's own receiver, and no network. */
  async function standIn(page) {
    const contents = `import { createBrowserReceiver } from '@statelyai/inspect';
      window.heard = [];
      createBrowserReceiver().subscribe((message) => window.heard.push(message));`;
    const { outputFiles } = await build({ stdin: { contents, resolveDir: '.' }, bundle: true, write: false });
    const body = `<script>${outputFiles[0].text}</script>`;
    await page.route('https://stately.ai/**', (route) => route.fulfill({ contentType: 'text/html', body }));
  }

  it('is sent what is stored and then what happens, and is named as what it is', async () => {
    const shop = createShop();
    const run = await shop.start('hello', { names: ['Ada', 'Grace'] });
    await run.answer({ message: 'Hi, Ada' });
    const { url, stop } = await startInspector(shop, [run.id, '--stately']);
    const page = await open(url, { before: standIn });
    const heard = (type) =>
      page.frames()[1].evaluate((type) => window.heard.filter((message) => message.type === type), type);

    await page.getByText('Sent entries 1 to 2').waitFor();
    await run.answer({ message: 'Hi, Grace' });

    await expect
      .poll(async () => (await heard('@xstate.event')).map(({ event }) => event.output?.message ?? event.type))
      .toEqual(['xstate.init', 'Hi, Ada', 'Hi, Grace']);
    expect((await heard('@xstate.actor'))[0]).toMatchObject({ name: 'hello', sessionId: run.id, rootId: run.id });
    expect(await page.locator('main').textContent()).toContain('The page below is Stately’s');
    expect((await stop()).stderr).toMatch(/Stately's own page.*sends it/);
  });

  it('is not loaded without the flag', async () => {
    const shop = createShop();
    const run = await shop.start('hello');
    const { url, apiUrl } = await serveHere(shop);
    const page = await open(`${url}#/runs/${run.id}/stately`, { before: standIn });

    await page.getByText('is switched off').waitFor();
    expect(page.frames()).toHaveLength(1);
    expect((await fetch(apiUrl(`runs/${run.id}/stately`))).status).toBe(404);
  });
});
