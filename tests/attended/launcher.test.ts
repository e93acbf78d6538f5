import { existsSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { SUPPORTED_PROTOCOL_VERSIONS } from '@modelcontextprotocol/sdk/types.js';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { protocolVersions } from '../../bin/handshake.js';
import { awkwardText, oneStep } from '../support/machines.js';
import { createInstall } from './createInstall.js';

const untilReady = (server) =>
  expect.poll(async () => (await server.call('list')).instances, { timeout: 100_000 }).toEqual([]);

it('mends a checkout once for two servers, says so meanwhile, and goes on in the same sessions', async () => {
  const install = createInstall({ isCheckout: true });
  install.world.program('asking', oneStep('approval()'));
  const onForm = () => ({ action: 'accept', content: { decision: 'approve' } });
  const [server, other] = await Promise.all([install.server({ onForm }), install.server()]);
  const notices = [];
  server.client.fallbackNotificationHandler = async ({ method }) => notices.push(method);
  const listed = await server.client.listTools();
  await expect.poll(install.builders).toHaveLength(1);

  expect(await server.start('hello')).toMatchObject({
    error: 'NotReady',
    message: expect.stringContaining('SQLite addon'),
  });
  expect(await install.cli(['hook', 'stop'], '{}')).toMatchObject({ exitCode: 0, stdout: '' });
  install.finishBuild();
  await Promise.all([untilReady(server), untilReady(other)]);

  expect((await server.start('asking', { input: { text: awkwardText } })).state).toBe('completed');
  expect(await server.client.listTools()).toEqual(listed);
  expect(notices).toContain('notifications/prompts/list_changed');
  expect((await server.client.listPrompts()).prompts.map(({ name }) => name)).toContain('asking');
  expect([install.builders().length, server.protocolErrors]).toEqual([1, []]);
  expect(install.world.read(join(install.root, 'node_modules/.package-lock.json'))).toMatch(
    /^ci .*--ignore-scripts.*\n$/,
  );
  expect(readdirSync(install.root).filter((name) => name.startsWith('.setup'))).toEqual([]);
});

it('says why a package could not be mended, as doctor does, and tries again on the next call', async () => {
  const install = createInstall();
  const { checks } = JSON.parse((await install.cli(['doctor', '--json'])).stdout);
  expect(checks.filter(({ status }) => status === 'failed')).toMatchObject([
    { name: 'sqlite', fix: expect.stringContaining('setup.js') },
  ]);
  install.finishBuild('fails');
  const server = await install.server();

  await expect.poll(async () => (await server.start('hello')).message).toMatch(/g\+\+: not found.*C\+\+ compiler/s);
  expect(await install.cli(['list', '--json'])).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining('NotReady'),
  });
  install.finishBuild();
  await untilReady(server);
});

it('replaces a broken addon despite an old lock, a set-up that is killed, and a session that ends', async () => {
  const install = createInstall();
  install.world.write(join(install.root, 'node_modules/better-sqlite3/build/Release/better_sqlite3.node'), 'Not one.');
  // Its process id is in use again.
  utimesSync(install.world.write(join(install.root, '.setup', 'lock-1'), `${process.pid}`), 0, 0);
  const first = install.cli(['list']);
  await expect.poll(install.builders).toHaveLength(1);
  process.kill(install.builders()[0], 'SIGKILL');
  expect((await first).exitCode).toBe(1);
  const server = await install.server();
  await expect.poll(install.builders).toHaveLength(2);
  await server.kill();
  install.finishBuild();

  expect((await install.cli(['start', 'hello'])).stdout).toContain('Step 1');
  expect([install.builders().length, existsSync(join(install.root, '.setup'))]).toEqual([2, false]);
});

it('agrees with the real server on the protocol, and with the package on the plugin', () => {
  const read = (file) => JSON.parse(readFileSync(file, 'utf8'));
  const { name, version } = read('package.json');
  const skill = parse(readFileSync('skills/stepchart/SKILL.md', 'utf8').split('---')[1]);

  expect(SUPPORTED_PROTOCOL_VERSIONS.slice(0, protocolVersions.length)).toEqual(protocolVersions);
  expect(read('.claude-plugin/plugin.json')).toMatchObject({ name, version });
  expect(read('.claude-plugin/marketplace.json').plugins).toMatchObject([{ name, source: './' }]);
  expect([skill.name, skill.description.length <= 1024]).toEqual(['stepchart', true]);
});
