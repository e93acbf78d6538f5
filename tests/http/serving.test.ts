import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { awkwardText, collect, node, oneStep } from '../support/machines.js';
import { sized } from '../support/sized.js';
import { createWorld, isAlive } from '../support/world.js';
import { addToken, send, startHttpServer } from './support.js';

const TOKEN = 'a-token-that-both-replicas-know';
const callOf = (name, args) =>
  JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name, arguments: args } });

it('lets two replicas answer one client in turn, and drops a removed token on both', async () => {
  const world = createWorld();
  world.program('collect', collect);
  const options = { env: { STEPCHART_TOKEN: `${TOKEN}\n` } };
  const replicas = await Promise.all([startHttpServer(world, options), startHttpServer(world, options)]);
  let turn = 0;
  const agent = await replicas[0].connect(TOKEN, { fetch: (_, init) => fetch(replicas[turn++ % 2].url, init) });
  const largest = 'é'.repeat(sized({ quick: 2 ** 20, long: 4 * 2 ** 20 - 1 }));

  let view = await agent.start('collect', { steps: 3 });
  const rivals = await Promise.all([agent.next(view, awkwardText), agent.next(view, awkwardText)]);
  expect(rivals.map(({ error }) => error).sort()).toEqual(['OutOfSync', undefined]);
  view = await agent.next(await agent.current(view), 2);
  // As a client sends it that escapes all but ASCII.
  const call = callOf('sequencer_next', { instance_id: view.instance_id, for_step_no: 3, result: '@' });
  const { text } = await send(replicas[0].url, {
    token: TOKEN,
    body: call.replace('@', '\\u00e9'.repeat(largest.length)),
  });
  view = JSON.parse(JSON.parse(text).result.content[0].text);

  expect(view.last_yield.summary.results.slice(0, 2)).toEqual([awkwardText, 2]);
  expect(view.last_yield.summary.results[2] === largest).toBe(true);
  expect(Object.keys(view)).not.toContain('full_view');
  expect(existsSync(join(world.stateFolder, 'runs'))).toBe(false);
  expect(await agent.client.ping()).toEqual({});
  expect((await agent.client.listPrompts()).prompts.map(({ name }) => name)).toContain('collect');
  expect((await agent.client.listResources()).resources.at(-1).uri).toContain(view.instance_id);
  expect(agent.client.getInstructions()).toContain("run on the server, in the run's workspace");
  expect(agent.client.getInstructions()).not.toContain('full_view');

  const token = await addToken(world, 'ada', 'read');
  const statuses = () => Promise.all(replicas.map(async ({ url }) => (await send(url, { token })).status));
  expect(await statuses()).toEqual([200, 200]);
  await world.cli(['token', 'remove', 'ada']);
  expect(await statuses()).toEqual([401, 401]);
  const { stdout, stderr } = await replicas[0].stop();
  expect(stdout + stderr).not.toContain(TOKEN);
});

it("keeps the server's paths and secrets from callers, commands and the log", async () => {
  const world = createWorld({ databaseUrl: '' });
  world.program('run', oneStep('command()'));
  world.program('nest', oneStep('program()'));
  world.program('broken', "import './missing.js';");
  world.program('checked.yaml', 'initial: a\nstates: { a: { invoke: { src: command, input: { check: lint } } } }');
  world.program(
    'loud',
    `console.log('plain', process.env.STEPCHART_TOKEN); process.emitWarning('dated');\n${oneStep("effect({ run: () => void console.log('aside') })")}`,
  );
  world.settings({ checks: { test: [join(world.folder, 'test.sh')] } });
  const outside = world.write('outside.ts', `fs.writeFileSync('was-loaded', '');\n${oneStep('instruction()')}`);
  const server = await startHttpServer(world, { env: { STEPCHART_TOKEN: TOKEN, STEPCHART_DATABASE_URL: '' } });
  const agent = await server.connect();

  for (const name of [outside, './outside.ts', '../../../outside', 'run.ts']) {
    expect((await agent.start(name)).error).toBe('ProgramNotFound');
    expect((await agent.start('nest', { input: { name } })).last_yield.summary.error.code).toBe('ProgramNotFound');
    await expect(agent.client.getPrompt({ name })).rejects.toThrow('no program named');
    const uri = `stepchart://programs/${encodeURIComponent(name)}/diagram`;
    await expect(agent.client.readResource({ uri })).rejects.toThrow('no program named');
  }
  expect(world.read('was-loaded')).toBeUndefined();

  const script = 'console.log(Object.keys(process.env).filter((name) => name.startsWith("STEPCHART")), "private")';
  const ran = await agent.start('run', { input: { argv: node(script) } });
  expect(ran.last_yield.summary.output.stdout).toBe('[] private\n');

  await agent.start('loud');
  const listing = await agent.call('list_programs');
  const history = await agent.client.readResource({ uri: `stepchart://runs/${ran.instance_id.slice(0, 8)}/history` });
  const refusals = [await agent.start('broken'), await agent.start('checked')];
  expect(listing.problems).toMatchObject([{ file: '<project>/.claude/sequencer/programs/broken.ts' }]);
  expect(JSON.parse(history.contents[0].text)[0].caller).toMatchObject({ user: '(server token)', remote: true });
  expect(refusals.map(({ error }) => error)).toEqual(['StartFailed', 'StartFailed']);
  expect(JSON.stringify([listing, history, refusals])).not.toContain(world.root);
  expect(existsSync(join(world.stateFolder, 'drivers'))).toBe(false);

  const { instance_id: id } = await agent.start('run', { input: { argv: [join(world.folder, 'missing')] } });
  const reader = await addToken(world, 'ada', 'read');
  const ofRun = ['', '/moment?at=1', '/moment', '/context', '/report'].map((part) => `runs/${id}${part}`);
  const pages = [];
  for (const path of [...ofRun, 'stats', 'runs'])
    pages.push(await send(`${server.origin}/api/${path}`, { method: 'GET', token: reader }));
  expect(pages.map(({ status }) => status)).toEqual(pages.map(() => 200));
  expect(pages[0].text).toContain('<project>/missing');
  // A project that has no name is known by its folder.
  for (const { text } of pages) expect(text.replaceAll(`"project":"${world.folder}"`, '')).not.toContain(world.root);

  expect(await send(`${server.origin}/health`, { method: 'GET' })).toMatchObject({ status: 200 });
  for (const table of ['tokens', 'runs']) world.sql(`ALTER TABLE ${table} RENAME TO lost_${table}`);
  const failed = [await agent.call('list'), await send(server.url, { token: 'stepchart_unknown' })];
  expect(failed).toMatchObject([{ error: 'StorageError' }, { status: 503 }]);
  expect(JSON.stringify(failed)).not.toContain('stepchart.db');
  for (const path of ['health', 'healthz']) {
    const { status, text } = await send(`${server.origin}/${path}`, { method: 'GET' });
    expect([status, text]).toEqual([503, '{"ok":false,"status":"unavailable"}']);
  }

  await send(`${server.url}/${TOKEN}?token=${TOKEN}`);
  const { stderr } = await server.stop();
  expect(stderr).not.toMatch(new RegExp(`${TOKEN}|private|outside`));
  expect(server.log()).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ event: 'request', tool: 'sequencer_start', run: ran.instance_id, status: 200 }),
      expect.objectContaining({ event: 'request', caller: '(server token)', error: 'ProgramNotFound' }),
      expect.objectContaining({ event: 'printed', message: 'plain <secret>' }),
      expect.objectContaining({ event: 'printed', message: expect.stringContaining('aside') }),
      expect.objectContaining({ event: 'warning', message: 'dated' }),
      expect.objectContaining({ event: 'problem', message: expect.stringContaining('stepchart.db') }),
    ]),
  );
});

it('frees the wait of a client that leaves, and on SIGTERM answers calls and lets commands finish', async () => {
  const world = createWorld();
  world.program('run', oneStep('command()'));
  const server = await startHttpServer(world, { args: ['--drain', '3'] });
  const agent = await server.connect();
  const until = (name) =>
    node(
      `fs.writeFileSync('${name}.pid', String(process.pid)); setInterval(() => fs.existsSync('${name}') && process.exit(), 20)`,
    );
  const progress = [];
  const waits = ['soon', 'never'].map((name) =>
    agent.call(
      'start',
      { program: 'run', params: { input: { argv: until(name) } } },
      { onprogress: (one) => progress.push(one) },
    ),
  );
  await expect.poll(() => world.read('soon.pid') && world.read('never.pid') && progress.length).toBeTruthy();

  const leaver = await server.connect();
  const [{ instance_id }] = (await agent.call('list')).instances;
  const onprogress = () => leaver.close();
  await expect(leaver.call('current', { instance_id, wait_seconds: 600 }, { onprogress })).rejects.toThrow('closed');
  await expect
    .poll(() => server.log())
    .toContainEqual(expect.objectContaining({ event: 'abandoned', run: instance_id }));

  const ended = server.stop();
  const [soon, never] = await Promise.all(waits);
  expect([soon.state, never.state]).toEqual(['running', 'running']);
  const health = await send(`${server.origin}/health`, { method: 'GET' }).catch(({ code }) => ({ status: code }));
  expect([503, 'ECONNREFUSED', 'ECONNRESET']).toContain(health.status);
  writeFileSync(join(world.folder, 'soon'), '');

  expect((await ended).code).toBe(0);
  const statusOf = (view) => world.sql('SELECT status FROM runs WHERE id = ?', view.instance_id)[0].status;
  expect([statusOf(soon), statusOf(never)]).toEqual(['completed', 'running']);
  expect(isAlive(world.read('never.pid'))).toBe(false);
  expect(server.log().at(-1).event).toBe('stopped');
});
