import { expect, it } from 'vitest';
import { collect } from '../support/machines.js';
import { createShop, inBrowser, litStates, serveHere, shipToApproval, startInspector } from './support.js';

const button = (page, name) => page.getByRole('button', { name, exact: true });

inBrowser('the page', (open) => {
  it('follows a run that another process moves, takes an approval, goes back in time and forks', async () => {
    const shop = createShop();
    const { url, origin } = await startInspector(shop, [], { terminal: true });
    const asked = [];
    const page = await open(url, { before: (page) => page.on('request', (request) => asked.push(request)) });
    await page.getByText('No runs yet').waitFor();

    const agent = await shop.server();
    let view = await agent.start('ship', { goal: 'Add coupons' });
    await page.getByRole('link', { name: /^ship/ }).click();
    await expect.poll(() => litStates(page)).toEqual(['implementing']);
    view = await agent.next(await agent.next(view, { wrong: 1 }), { summary: 'Coupons work.' });
    await expect.poll(() => litStates(page)).toEqual(['checking.review.reviewing', 'checking.tests.passed']);
    await page.getByText('/summary: is required').waitFor();
    for (let item = 0; item < 3; item++) view = await agent.next(view, { summary: 'Fine.' });
    await page.getByText('chain verified, 7 entries').waitFor();
    await expect.poll(() => page.title()).toMatch(/^\(1\) /);

    expect(await button(page, 'Approve').isDisabled()).toBe(true);
    await page.getByLabel('staging').check();
    await page.getByLabel('Note').fill('Not on a [Friday]');
    await button(page, 'Approve').click();
    await page.getByText('Write a friendly greeting').waitFor();
    expect((await shop.json(['history', view.instance_id])).find(({ type }) => type === 'approval')).toMatchObject({
      caller: { channel: 'inspector' },
      event: { approved: true, choice: 'staging', note: 'Not on a [Friday]' },
    });

    await button(page, 'First entry').click();
    await page.keyboard.press(']');
    await page.keyboard.press(']');
    await expect.poll(() => litStates(page)).toEqual(['checking.review.reviewing', 'checking.tests.testing']);
    await expect
      .poll(() => page.locator('.change').allTextContents())
      .toEqual(expect.arrayContaining(['attempts01', 'summary""Coupons work.']));
    await expect
      .poll(() => page.locator('.arrow.is-taken').evaluateAll((all) => all.map(({ dataset }) => dataset.target)))
      .toEqual(['checking']);
    expect(asked.filter((request) => request.isNavigationRequest())).toHaveLength(1);

    await page.reload();
    await button(page, 'Previous entry').click();
    await button(page, 'Fork from step 2').click();
    await button(page, 'Fork').click();
    await page.getByText('fork of').waitFor();
    await expect.poll(() => litStates(page)).toEqual(['implementing']);
    expect((await agent.call('list')).instances.map(({ step_no }) => step_no)).toEqual([2, 7]);
    expect(asked.filter((request) => !request.url().startsWith(origin))).toEqual([]);
    expect(page.complaints).toEqual([]);
  });

  it('shows HTML from an agent, a command and a program as text, and masks secrets but for an approval', async () => {
    const shop = createShop();
    const html = '<img src=x onerror="window.hacked=1"><script>window.hacked=1</script></div><b>bold</b>';
    const run = await shipToApproval(shop, { goal: html, api_key: 'hunter2-hunter2' }, `${html} password=open-sesame`);
    shop.write('broken', '');
    const failing = await shop.start('ship', { goal: 'Fail' });
    await failing.answer({ summary: 'Done.' });
    const params = { type: 'object', properties: { size: { enum: [html, null, { width: 1 }] } } };
    shop.program(
      'odd.json',
      JSON.stringify({ description: html, meta: { params }, initial: html, states: { [html]: { type: 'final' } } }),
    );
    const { url } = await serveHere(shop);
    const page = await open(url);
    const look = async (view, text) => {
      await page.goto(`${url}#${view}`);
      await expect.poll(() => page.locator('main').textContent()).toContain(text);
      expect(await page.locator('main :is(img, script, b)').count()).toBe(0);
      expect(await page.locator('main').textContent()).not.toContain('hunter2');
    };

    await look('/runs', html);
    await look(`/runs/${run.id}?at=1`, 'api_key');
    await look(`/runs/${run.id}?at=2`, 'Changes in the context');
    expect(await page.getByLabel('Journal').textContent()).toContain(html);
    expect(await page.getByLabel('Journal').textContent()).not.toContain('open-sesame');
    expect(await page.getByLabel('Open now').textContent()).toContain(`${html} password=open-sesame`);
    await look('/programs/odd', 'No problems');
    await look('/programs/odd', `${html} | null | {"width":1}`);
    await look('/stats', 'Slowest states');
    expect(await page.evaluate('window.hacked')).toBeUndefined();
    expect(page.complaints).toEqual([]);
  });

  it('opens fan-outs and their machines, also after they have ended, and pans and zooms by keyboard', async () => {
    const shop = createShop();
    const run = await shipToApproval(shop);
    const page = await open(`${(await serveHere(shop)).url}#/runs/${run.id}`);
    const place = () => page.locator('svg.stepchart > g').getAttribute('transform');

    await page.getByRole('application').focus();
    const places = [await place()];
    for (const key of ['+', 'ArrowLeft', '0']) places.push(await page.keyboard.press(key).then(place));
    expect(new Set(places).size).toBe(4);

    await page.getByLabel('Open checking.review.reviewing').press('Enter');
    await page.getByText('3 of 3 done').waitFor();
    await page.getByRole('link', { name: 'item-1 ›' }).click();
    await page.locator('.arrow.is-taken[data-source=reading][data-target=read]').waitFor({ state: 'attached' });
    await page.goto(`${page.url()}&at=4`);
    await expect.poll(() => litStates(page)).toEqual(['reading']);
  });

  it('sends an event, rejects and cancels, and tells why an action is refused', async () => {
    const shop = createShop();
    const [sent, cancelled] = [await shop.start('ship', { goal: 'A' }), await shop.start('ship', { goal: 'B' })];
    const rejected = await shipToApproval(shop);
    const { url } = await serveHere(shop);
    const page = await open(`${url}#/runs/${sent.id}`, { viewport: { width: 380, height: 700 } });

    await button(page, 'Send abandon').click();
    await page.getByLabel('Data, as JSON').fill('{}');
    await button(page, 'Send').click();
    await page.getByRole('alert').getByText('/why: is required').waitFor();
    await page.getByLabel('Data, as JSON').fill('{"why": "Later."}');
    await button(page, 'Send').click();
    await expect.poll(() => litStates(page)).toEqual(['abandoned']);
    expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);

    await page.goto(`${url}#/runs/${rejected.id}`);
    await page.getByLabel('Note').fill('No, stop.');
    await button(page, 'Reject').click();
    await expect
      .poll(async () => (await rejected.entries('approval'))[0]?.event)
      .toMatchObject({ approved: false, note: 'No, stop.' });

    await page.goto(`${url}#/runs/${cancelled.id}`);
    await button(page, 'Cancel run').click();
    await page.getByLabel('Reason').fill('Wrong branch');
    await page.keyboard.press('Enter');
    await page.getByLabel('Outcome').getByText('Wrong branch').waitFor();
  });

  it('keeps a note while the run moves, and does not take a double click for the next approval too', async () => {
    const shop = createShop();
    const asking = (text, onDone) => ({ invoke: { src: 'approval', input: { text }, onDone } });
    const states = { one: asking('Stage it?', 'two'), two: asking('Ship it?', 'done'), done: { type: 'final' } };
    const on = { ping: { actions: { type: 'assign', params: { pinged: true } } } };
    shop.program('twice.json', JSON.stringify({ meta: { events: { ping: {} } }, on, initial: 'one', states }));
    const run = await shop.start('twice');
    const page = await open(`${(await serveHere(shop)).url}#/runs/${run.id}`);

    await page.getByLabel('Note').fill('Half a tho');
    await run.send('ping');
    await page.getByText('2 of 2').waitFor();
    expect(await page.getByLabel('Note').inputValue()).toBe('Half a tho');

    // Only the timer that frees the buttons is held, since drawing needs the short ones.
    await page.evaluate(() => {
      const { setTimeout: set } = window;
      window.held = [];
      window.setTimeout = (act, ms, ...rest) =>
        ms === 1000 ? held.push(() => act(...rest)) && 0 : set(act, ms, ...rest);
    });
    await button(page, 'Approve').click();
    await page.getByText('Ship it?').waitFor();
    expect(await button(page, 'Approve').isDisabled()).toBe(true);
    await expect.poll(() => page.evaluate('held.splice(0).map((act) => act()).length')).toBeGreaterThan(0);
    await button(page, 'Approve').click();
    await expect.poll(() => litStates(page)).toEqual(['done']);
  });

  it('draws a program again as its file is saved, and keeps the last chart while it is broken', async () => {
    const shop = createShop();
    const chart = (next) => `initial: a\nstates:\n  a: { on: { go: ${next} } }\n  ${next}: { type: final }\n`;
    shop.program('draft.yaml', chart('first'));
    const page = await open(`${(await serveHere(shop)).url}#/programs/draft`);
    await page.locator('[data-state=first]').waitFor();
    await page.getByText('DrawnChoice').waitFor();

    shop.program('draft.yaml', 'states: [');
    await page.getByText('LoadFailed').waitFor();
    expect(await page.locator('[data-state=first]').count()).toBe(1);
    shop.program('draft.yaml', chart('second'));
    await page.locator('[data-state=second]').waitFor();
  });

  it('filters by its address, marks an idle run, shows a broken chain, and says when it has lost its connection', async () => {
    const shop = createShop();
    shop.advance(Date.now() - Date.parse('2030-01-01T01:00:00Z'));
    const idle = await shop.start(collect);
    await idle.answer('the truth');
    shop.advance(3_600_000);
    await shop.start('hello');
    const { url, stop } = await startInspector(shop);
    const page = await open(url);
    const rows = () => page.locator('tbody tr').allTextContents();

    await expect.poll(rows).toEqual([expect.not.stringContaining('idle'), expect.stringContaining('idle')]);
    await page.getByLabel('Program').selectOption('hello');
    await page.reload();
    await expect.poll(rows).toEqual([expect.stringContaining('hello')]);

    await page.goto(`${url}#/runs/${idle.id}`);
    await page.getByText('chain verified').waitFor();
    expect(await button(page, 'Cancel run').count()).toBe(0);
    shop.sql("UPDATE journal SET event = replace(event, 'the truth', 'a lie')");
    await page.getByText('The chain does not verify. Journal entry 2').waitFor();

    expect((await stop()).code).toBe(0);
    await page.getByText('The connection to stepchart inspect is lost').waitFor();
  });
});
