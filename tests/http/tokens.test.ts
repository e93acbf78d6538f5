import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { start } from '../../src/runs/start.js';
import { inBrowser } from '../inspector/support.js';
import { createHarness } from '../support/harness.js';
import { node, oneStep } from '../support/machines.js';
import { createQuickWorld } from '../support/quickWorld.js';
import { onPostgres } from '../support/stores.js';
import { createWorld } from '../support/world.js';
import { addToken, send, startHttpServer } from './support.js';

const QUESTION = { input: { text: 'Ship it?' } };
const MOVES = {
  next: { for_step_no: 1, result: {} },
  resume: {},
  send: { event: 'leave' },
  close: { delete_log: true },
};

/** The inspector's API, as the holder of a token. */
function pageOf({ origin }, token) {
  return async (path, action) => {
    const method = action ? 'POST' : 'GET';
    const { status, text } = await send(`${origin}/api/${path}`, { method, token, body: JSON.stringify(action) });
    return { status, text, ...JSON.parse(text) };
  };
}

it('makes tokens that are stored as hashes, and one that approves only for a person', async () => {
  const world = createQuickWorld();
  world.settings({ project: 'shop', headlessApprovals: true });

  const made = await world.cli(['token', 'add', 'ci']);
  expect(made.stdout).toMatch(/^stepchart_[0-9a-f]{64}\n$/);
  expect((await world.json(['token', 'add', 'ci', '--right', 'read'])).message).toContain('already');
  expect((await world.json(['token', 'add', 'ada', '--right', 'approve'])).message).toContain('no terminal');
  expect((await world.terminal(['token', 'add', 'ada', '--right', 'approve'])).stdout).toContain('stepchart_');
  expect((await world.cli(['token', 'add', '(server token)'])).code).toBe(2);

  expect((await world.json(['token', 'list'])).tokens).toEqual([
    { name: 'ada', right: 'approve', project: 'shop', created_at: expect.any(String) },
    { name: 'ci', right: 'drive', project: 'shop', created_at: expect.any(String) },
  ]);
  const stored = onPostgres
    ? JSON.stringify(world.sql('SELECT * FROM tokens'))
    : readFileSync(world.database, 'latin1');
  expect(stored).not.toContain(made.stdout.trim());
  world.settings({ project: 'other' });
  expect((await world.json(['token', 'add', 'ci'])).message).toMatch(
    /belongs to the project "shop".*Choose another\.$/,
  );
  expect(await world.json(['token', 'remove', 'bob'])).toMatchObject({ error: 'NotFound' });
});

it('gives each token its one right, under its own name', async () => {
  const world = createHarness();
  world.program('gate', oneStep('approval()'));
  world.settings({ headlessApprovals: true });
  const server = await startHttpServer(world);
  const tokens = {};
  for (const right of ['drive', 'approve', 'read']) tokens[right] = await addToken(world, `${right}r`, right);
  const agent = await server.connect(tokens.drive, { capabilities: { elicitation: {} } });
  const asked = [];
  agent.client.fallbackRequestHandler = async (request) => asked.push(request);
  const view = await agent.start('gate', QUESTION);
  const { instance_id } = view;
  const act = (token, action) => pageOf(server, token)(`runs/${instance_id}/actions`, action);
  const approval = { type: 'approve', step: 1 };

  expect(view.last_yield.text).toContain(`${server.origin}/#/runs/${instance_id}`);
  expect(view.last_yield.text).not.toContain('stepchart.js');
  expect((await agent.next(view, { approved: true })).error).toBe('OutOfSync');
  for (const token of [tokens.read, tokens.approve]) {
    const onlooker = await server.connect(token);
    expect((await onlooker.start('hello')).error).toBe('Forbidden');
    for (const [tool, args] of Object.entries(MOVES))
      expect((await onlooker.call(tool, { instance_id, ...args })).error).toBe('Forbidden');
    expect(await onlooker.current(view)).toEqual(view);
    for (const action of [{ type: 'cancel' }, { type: 'fork', step: 1 }, { type: 'send', event: 'leave' }])
      expect((await act(token, action)).status).toBe(403);
  }
  for (const token of [server.token, tokens.drive, tokens.read]) expect((await act(token, approval)).status).toBe(403);
  expect(world.sql('SELECT seq FROM journal')).toHaveLength(1);

  const waiting = agent.current(view, 30);
  expect((await act(tokens.approve, approval)).status).toBe(200);
  expect((await waiting).last_yield.summary.output.by).toBe('approver');
  expect(world.sql('SELECT caller FROM journal').map(({ caller }) => JSON.parse(caller))).toEqual([
    { channel: 'mcp', client: expect.any(String), user: 'driver', remote: true },
    { channel: 'inspector', user: 'approver', remote: true },
  ]);
  expect(asked).toEqual([]);
});

it("says of another project's run just what it says of none, and starts no run for another project", async () => {
  const world = createHarness();
  world.settings({ project: 'other' });
  const [theirs, deleted] = [await world.start('hello'), await world.start('hello')];
  await world.cli(['close', deleted.id, '--delete-log']);
  world.program('run', oneStep('command()'));
  const input = { argv: node("fs.writeFileSync('ran', '')") };
  const unclaimed = await world.withService(async (service) =>
    start(service, await service.catalog.find('run'), { input }, { channel: 'cli' }),
  );
  world.write('own/.claude/sequencer/config.json', '{ "project": "own" }');
  const server = await startHttpServer(world, { cwd: join(world.folder, 'own') });
  const agent = await server.connect();
  const page = pageOf(server, await addToken(world, 'ada', 'approve', 'own'));
  const own = await agent.start('hello');
  const guest = await server.connect(await addToken(world, 'guest', 'drive', 'other'));
  // The server's caches now hold the run too.
  expect((await guest.current(theirs.first)).state).toBe('awaiting_result');

  async function saidOf(id) {
    const said = [];
    for (const [tool, args] of [...Object.entries(MOVES), ['current', {}], ['close', {}]])
      said.push(await agent.call(tool, { instance_id: id, ...args }));
    said.push(await agent.client.readResource({ uri: `stepchart://runs/${id}/history` }).catch(String));
    for (const part of ['', '/board', '/moment', '/scope', '/context', '/trace', '/chain', '/report'])
      said.push((await page(`runs/${id}${part}`)).text);
    said.push((await page(`runs/${id}/actions`, { type: 'reject', step: 1 })).text);
    return said.map((one) => JSON.stringify(one).replaceAll(id, 'ID'));
  }
  const ofNone = await saidOf('0123456789abcdef');
  expect(ofNone.filter((text) => !text.includes('There is no run'))).toEqual([]);
  for (const id of [theirs.id, deleted.id, theirs.id.slice(0, 7), deleted.id.slice(0, 7)])
    expect(await saidOf(id)).toEqual(ofNone);

  expect((await agent.call('list')).instances).toMatchObject([{ instance_id: own.instance_id }]);
  expect(JSON.stringify(await agent.client.listResources())).not.toContain(theirs.id);
  expect((await page('runs?project=other')).runs).toMatchObject([{ id: own.instance_id }]);
  expect((await page('overview')).counts).toMatchObject([{ project: 'own', count: 1 }]);
  expect((await page('stats?project=other')).total.count).toBe(1);

  expect((await guest.start('hello')).error).toBe('Forbidden');
  expect((await guest.call('list_programs')).programs).toEqual([]);
  expect((await guest.client.listPrompts()).prompts).toEqual([]);
  expect((await guest.current(own)).error).toBe('NotFound');
  expect((await guest.current({ instance_id: deleted.id })).message).toContain('was deleted');
  expect((await guest.next(theirs.first, { message: 'Hi' })).state).toBe('completed');

  const reader = await server.connect(await addToken(world, 'wall', 'read', 'other'));
  expect((await reader.current({ instance_id: unclaimed.id }, 0)).state).toBe('running');
  expect(world.sql('SELECT attempts FROM effects')).toEqual([{ attempts: 0 }]);
  expect((await guest.current({ instance_id: unclaimed.id })).state).toBe('completed');
  expect(world.read('ran')).toBe('');
});

inBrowser('the inspector of the server', (open) => {
  it('leads from the link in a view to a decision with a token that is in no address', async () => {
    const world = createWorld();
    world.program('gate', oneStep('approval()'));
    const server = await startHttpServer(world);
    const agent = await server.connect();
    const view = await agent.start('gate', QUESTION);
    const [reader, approver] = [await addToken(world, 'wall', 'read'), await addToken(world, 'ada', 'approve')];
    const asked = [];
    const page = await open(/http\S+/.exec(view.last_yield.text)[0], {
      before: (page) => page.on('request', (request) => asked.push(request.url())),
    });
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    async function signIn(token) {
      await page.getByLabel('Token').fill(token);
      await press('Sign in');
    }

    await signIn(server.token.replace('_', '-'));
    await page.getByText('This token is wrong').waitFor();
    await signIn(reader);
    await page.getByText('Your token only reads.').waitFor();
    await press('Sign out');
    await signIn(approver);
    await page.locator('.is-active[data-state=working]').first().waitFor();
    expect(await page.getByRole('button', { name: 'Cancel run' }).count()).toBe(0);
    await press('Approve');
    expect((await agent.current(view, 30)).last_yield.summary.output.by).toBe('ada');

    const [report] = await Promise.all([page.waitForEvent('download'), page.getByText('Report').click()]);
    expect(readFileSync(await report.path(), 'utf8')).toContain('Ship it?');
    // Another replica would not know a layout.
    expect(asked.filter((url) => /stepchart_|layouts/.test(url))).toEqual([]);
    world.sql('DELETE FROM tokens');
    await page.getByText('Your token was removed').waitFor();
  });
});
