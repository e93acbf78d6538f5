import { chmodSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createWorld } from '../support/world.js';
import { clients, createClientWorld } from './support/createClientWorld.js';
import { driveProgram } from './support/driveProgram.js';
import { openNamespace } from './support/openNamespace.js';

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
