import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packageFolder } from '../../src/project/installation.js';
import { connect } from '../support/connect.js';
import { oneStep, thenDo } from '../support/machines.js';
import { createWorld, launcher } from '../support/world.js';

const request = (id, method, params) => `${JSON.stringify({ jsonrpc: '2.0', id, method, params })}\n`;
const initialize = request(1, 'initialize', {
  protocolVersion: '2025-06-18',
  capabilities: {},
  clientInfo: { name: 'raw', version: '1' },
});

async function repliesTo(world, input, args = ['serve']) {
  const { code, stdout } = await world.cli(args, { input });
  expect(code).toBe(0);
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

it('describes its tools in a form that every client takes, within 5,000 bytes', async () => {
  const { client } = await createWorld().server();
  const listing = await client.listTools();
  const byName = Object.fromEntries(listing.tools.map((tool) => [tool.name.replace('sequencer_', ''), tool]));

  expect(Object.keys(byName)).toEqual(['list_programs', 'start', 'next', 'current', 'resume', 'close', 'list', 'send']);
  expect(JSON.stringify(listing)).not.toMatch(/\$schema|\$ref|outputSchema/);
  expect(Buffer.byteLength(JSON.stringify(listing))).toBeLessThanOrEqual(5000);
  expect(Buffer.byteLength(client.getInstructions())).toBeLessThanOrEqual(2000);
  expect(byName.next.inputSchema.properties.result.anyOf).toContainEqual({ type: 'array', items: {} });
  const having = (hint) => Object.keys(byName).filter((name) => byName[name].annotations[hint]);
  expect(having('readOnlyHint')).toEqual(['list_programs', 'current', 'list']);
  expect(having('destructiveHint')).toEqual(['close']);
});

it.each([[[]], [['--watch']], [['serve', '--watch']]])(
  'serves with the arguments %j, and answers all that came before the end of input',
  async (args) => {
    const call = request(3, 'tools/call', { name: 'sequencer_start', arguments: { program: 'hello' } });
    const replies = await repliesTo(createWorld(), request(0, 'server/discover') + initialize + call.trimEnd(), args);

    expect(replies.find(({ id }) => id === 0).error.code).toBe(-32601);
    expect(replies.find(({ id }) => id === 3).result.content[0].text).toContain('awaiting_result');
  },
);

it('answers the handshake without the database or the programs', async () => {
  const world = createWorld();
  world.program('marking', "import { writeFileSync } from 'node:fs'; writeFileSync('loaded', '');");
  const replies = await repliesTo(world, initialize + request(2, 'tools/list'));

  expect(replies[1].result.tools).toHaveLength(8);
  expect([existsSync(world.database), world.read('loaded')]).toEqual([false, undefined]);
});

it('opens a session in the same words whether the launcher or the server answers, and answers once', async () => {
  const world = createWorld();
  const opening = request(0, 'server/discover') + initialize + request(2, 'ping') + request(3, 'tools/list');
  const byId = (replies) =>
    replies.toSorted((a, b) => a.id - b.id).map(({ id, result, error }) => [id, result ?? error.code]);

  // The launcher leaves a line that it cannot finish, and all that came with it, to the server.
  expect(byId(await repliesTo(world, opening))).toEqual(byId(await repliesTo(world, opening.trimEnd())));
});

it('answers lines that are broken or too long, and goes on', async () => {
  const huge = request(2, 'tools/call', { name: 'sequencer_next', arguments: { result: 'x'.repeat(65 * 2 ** 20) } });
  const replies = await repliesTo(createWorld(), `\uFEFF${initialize}{broken\r\n\n[]\n${huge}${request(3, 'ping')}`);

  expect(replies.filter(({ id }) => id === null).map(({ error }) => error.code)).toEqual([-32700, -32600]);
  expect(replies.find(({ id }) => id === 2).result).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining('TooLarge') }],
  });
  expect(replies.filter(({ id, result }) => result && id !== 2).map(({ id }) => id)).toEqual([1, 3]);
});

it('answers each request that the specification calls wrong with its code, and a batch with one array', async () => {
  const list = { name: 'sequencer_list' };
  const cases = [
    [-32600, 'tools/call', null],
    [-32600, 'tools/call', []],
    [-32600, 'tools/call', { ...list, _meta: { progressToken: null } }],
    [-32600, undefined],
    [-32602, 'initialize', {}],
    [-32602, 'tools/list', { cursor: 'made-up' }],
    [-32602, 'prompts/list', { cursor: 'made-up' }],
    [undefined, 'tools/call', { ...list, task: { ttl: 1000 } }],
  ];
  const batch = [
    request('call', 'tools/call', list),
    request('ping', 'ping'),
    request('cancelled', 'tools/call', list),
    request(undefined, 'notifications/cancelled', { requestId: 'cancelled' }),
    '7',
  ];
  const singles = cases.map(([, method, params], index) => request(10 + index, method, params)).join('');
  const replies = await repliesTo(createWorld(), `${initialize}${singles}[${batch.map((line) => line.trim())}]\n`);
  const replyTo = (index) => replies.find(({ id }) => id === 10 + index);

  expect(cases.map((_, index) => replyTo(index).error?.code)).toEqual(cases.map(([code]) => code));
  expect(replies.find(Array.isArray).map(({ id }) => id)).toEqual([null, 'ping', 'call']);
  expect(replies).toHaveLength(cases.length + 2);
});

it.each(['SIGINT', 'SIGTERM'])('exits cleanly on %s', async (signal) => {
  const world = createWorld();
  const child = spawn(process.execPath, [launcher, 'serve'], { cwd: world.folder, env: world.env });
  child.stdin.write(request(1, 'tools/call', { name: 'sequencer_list' }));
  await once(child.stdout, 'data');
  child.kill(signal);

  expect(await once(child, 'exit')).toEqual([0, null]);
});

it("keeps a program's printing off standard output, and outlives what it throws later", async () => {
  const world = createWorld();
  const noise =
    "console.log('logged'); process.stdout.write('written'); setTimeout(() => { throw new Error('later'); }); Promise.reject(new Error('rejected'));";
  world.program('noisy', `${thenDo(`() => { ${noise} }`)} console.log('loaded'); setInterval(() => {}, 99);`);
  const server = await world.server();
  const view = await server.next(await server.start('noisy'), {});

  await expect.poll(server.stderr).toMatch(/loaded.*logged.*written.*later/s);
  expect((await server.next(view, {})).state).toBe('completed');
  expect(server.protocolErrors).toEqual([]);
  expect((await world.json(['start', 'noisy'])).step_no).toBe(1);
});

it('goes on serving after a program has looped for ever', async () => {
  const world = createWorld();
  world.program('looping', thenDo('() => { for (;;); }'));
  const server = await world.server();
  const other = await server.start('hello');

  expect((await server.next(await server.start('looping'), {})).state).toBe('failed');
  expect((await server.next(other, { message: 'Hi' })).state).toBe('completed');
});

/** A file's server, with its variables filled in as a client does it. */
function serverIn(file, variables) {
  const { command, args } = JSON.parse(readFileSync(file, 'utf8')).mcpServers.stepchart;
  const expand = (arg) => arg.replace(/\$\{(\w+)(?::-(.*?))?\}/g, (_, name, fallback) => variables[name] ?? fallback);
  return { command, args: args.map(expand) };
}

it('starts from the checkout as .mcp.json says', async () => {
  const world = createWorld();
  const server = await connect({ ...serverIn('.mcp.json', {}), cwd: packageFolder, env: world.env });
  world.onCleanup(server.close);

  expect((await server.start('hello')).state).toBe('awaiting_result');
});

it("starts as a plugin in the user's project, and gives a person a command that needs nothing on the PATH", async () => {
  const variables = { CLAUDE_PLUGIN_ROOT: packageFolder };
  const entry = serverIn('.claude-plugin/plugin.json', variables);
  expect(serverIn('.mcp.json', variables)).toEqual(entry);
  const world = createWorld();
  world.settings({ headlessApprovals: true });
  world.program('asking', oneStep('approval()'));
  const options = { cwd: world.folder, env: { ...world.env, PATH: world.root } };
  const server = await connect({ ...entry, command: process.execPath, ...options });
  world.onCleanup(server.close);

  const { last_yield } = await server.start('asking', { input: { text: 'May I?' } });
  const [, words, command] = /stepchart (approve \w+).*put (.*) for it/.exec(last_yield.text);

  expect(`${execSync(`${command} ${words}`, options)}`).toContain('completed');
});
