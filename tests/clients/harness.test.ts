import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createWorld, launcher } from '../support/world.js';
import { clients, createClientWorld } from './support/createClientWorld.js';
import { driveProgram } from './support/driveProgram.js';
import { openNamespace } from './support/openNamespace.js';

const server = { command: 'node', args: [launcher, 'serve'] };

const register = {
  claude: (world) => world.write('.mcp.json', JSON.stringify({ mcpServers: { stepchart: server } })),
  codex(world) {
    const file = join(world.home, '.codex', 'config.toml');
    const table = `[mcp_servers.stepchart]\ncommand = "node"\nargs = ${JSON.stringify(server.args)}\nrequired = true\n`;
    world.write(file, world.read(file) + table);
  },
  gemini: (world) =>
    world.write('.gemini/settings.json', JSON.stringify({ mcpServers: { stepchart: { ...server, trust: true } } })),
};

describe('a real client with a server that was registered by hand', () => {
  it.each(clients)('%s finishes hello over MCP', async (client) => {
    const world = await createClientWorld(driveProgram('hello', { params: { names: ['Ada', 'Zoë'] } }));
    register[client](world);

    const { code, stdout, stderr } = await world.ask(client, 'Run hello.');

    expect(code, stderr).toBe(0);
    expect(stdout).toContain('The run is completed.');
    expect(world.requests[0]).toMatchObject({ client, prompt: expect.stringContaining('Run hello.') });
    expect(world.requests.at(-1).messages.findLast(({ role }) => role === 'tool').text).toContain('"greeted_count":2');
  });

  it('leaves the run open when the model stops early', async () => {
    const world = await createClientWorld(driveProgram('hello', { params: { names: ['Ada', 'Zoë'] }, stopAfter: 1 }));
    register.claude(world);

    await world.ask('claude', 'Run hello.');

    expect(await world.json(['list'])).toMatchObject({ instances: [{ state: 'awaiting_result', step_no: 2 }] });
  });
});

describe('the scripted model', () => {
  it.each(clients)('fails %s with an HTTP error, once if retries are off', async (client) => {
    const world = await createClientWorld(() => ({ status: 401, message: 'No such key' }), { retries: false });

    const { code, stdout, stderr } = await world.ask(client, 'Hello.');

    expect(code).not.toBe(0);
    expect(stdout + stderr).toContain('No such key');
    expect(world.requests).toHaveLength(1);
  });

  it('gives structured output and token counts', async () => {
    const world = await createClientWorld(() => ({ output: { size: 3 }, usage: { input: 70, output: 7 } }));

    const args = ['--output-format', 'json', '--json-schema', '{"type":"object"}'];
    const { stdout } = await world.ask('claude', 'How big?', { args });

    expect(JSON.parse(stdout)).toMatchObject({
      structured_output: { size: 3 },
      usage: { input_tokens: 70, output_tokens: 7 },
    });
  });
});

describe('the isolation', () => {
  it('fails with the reason where the system refuses a namespace', async () => {
    const world = createWorld();
    chmodSync(world.write('unshare', '#!/bin/sh\necho "Operation not permitted" >&2\nexit 1\n'), 0o755);
    vi.stubEnv('PATH', `${world.folder}:${process.env.PATH}`);
    onTestFinished(vi.unstubAllEnvs);

    await expect(openNamespace()).rejects.toThrow(/only inside a network namespace.*Operation not permitted/s);
  });

  it("gives a command only loopback and the world's own variables", async () => {
    const world = await createClientWorld(driveProgram('hello'));

    const { stdout } = await world.run('node', [
      '-p',
      'JSON.stringify([Object.keys(os.networkInterfaces()), process.env])',
    ]);

    expect(JSON.parse(stdout)).toEqual([['lo'], world.env]);
  });

  it("keeps the machine's PATH from a login shell", async () => {
    const world = await createClientWorld(driveProgram('hello'));

    expect((await world.run('bash', ['-lc', 'echo "$PATH"'])).stdout).toBe(`${world.bin}\n`);
  });
});
