import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, inject, onTestFinished } from 'vitest';
import { createWorld, launcher } from '../../support/world.js';
import { clientSettings } from './clientSettings.js';
import { findTool } from './findTool.js';
import { serveModel } from './model/serveModel.js';
import { openNamespace } from './openNamespace.js';

export const clients = ['claude', 'codex', 'gemini'];

const systemTools = ['npm', 'git', 'sh', 'bash', 'env', 'cat', 'ls', 'mkdir', 'rm', 'sleep', 'uname'];

/** What makes each client take one prompt and leave. Claude Code must also be allowed the server's tools. */
const promptArguments = {
  claude: (prompt) => ['-p', prompt, '--allowedTools', 'mcp__stepchart'],
  codex: (prompt) => ['exec', '--skip-git-repo-check', prompt],
  gemini: (prompt) => ['-p', prompt],
};

/**
 * A world whose commands have only loopback, a fresh home folder, and a PATH of the installed clients and a few system
 * tools, to which `tools` adds. Their model is `script`: see serveModel. Without `retries`, a client gives up at
 * the model's first error, where it would go on for minutes.
 */
export async function createClientWorld(script, { tools = [], retries = true } = {}) {
  const base = createWorld();
  const { root, home, folder, write, onCleanup } = base;
  const [bin, temporary, socketFile] = ['bin', 'tmp', 'model.sock'].map((name) => join(root, name));

  const model = await serveModel(script, socketFile);
  onCleanup(model.close);
  onTestFinished(() => expect(model.faults).toEqual([]));
  const namespace = await openNamespace(socketFile);
  onCleanup(namespace.close);

  mkdirSync(bin);
  mkdirSync(temporary);
  const found = Object.fromEntries([...systemTools, ...tools].map((name) => [name, findTool(name)]));
  for (const [name, file] of Object.entries({ ...found, node: process.execPath, ...inject('clients') }))
    symlinkSync(file, join(bin, name));

  const settings = clientSettings(`http://127.0.0.1:${namespace.port}`, { retries });
  const env = { PATH: bin, HOME: home, TMPDIR: temporary, ...settings.env };
  for (const [path, content] of Object.entries(settings.files)) write(join(home, path), content);
  // Clients start login shells, to which /etc/profile would give the machine's PATH.
  write(join(home, '.profile'), `export PATH='${bin}'\n`);

  /** In `options.env`, undefined takes a variable away. With `input: null`, standard input stays open. */
  async function run(command, args = [], { cwd = folder, input = '', ...options } = {}) {
    const [nsenter, ...words] = namespace.enter;
    const child = execa(nsenter, [...words, command, ...args], {
      cwd,
      env: { ...env, ...options.env },
      extendEnv: false,
      input: input ?? undefined,
      detached: true,
      reject: false,
      stripFinalNewline: false,
    });
    onCleanup(() => killGroup(child.pid));
    options.onSpawn?.(child);
    const { exitCode, signal, stdout, stderr } = await child;
    return { code: exitCode ?? signal, stdout, stderr };
  }

  // Replaced in place, because the plain world's `json` calls it.
  base.cli = (args, options) => run('node', [launcher, ...args], options);
  // The plain world's `server` and `terminal` would start processes outside the namespace.
  const { server, terminal, ...shared } = base;
  return {
    ...shared,
    env,
    bin,
    requests: model.requests,
    run,
    ask: (client, prompt, { args = [], ...options } = {}) =>
      run(client, [...promptArguments[client](prompt), ...args], options),
  };
}

function killGroup(pid) {
  try {
    process.kill(-pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}
