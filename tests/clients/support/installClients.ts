import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { execa } from 'execa';

// Claude Code's main package has no executable until its install script has run, so its binary is taken directly.
const packages = {
  claude: { name: `@anthropic-ai/claude-code-linux-${process.arch}`, version: '2.1.353', file: 'claude' },
  codex: { name: '@openai/codex', version: '0.177.3', file: 'bin/codex.js' },
  gemini: { name: '@google/gemini-cli', version: '0.72.0', file: 'bundle/gemini.js' },
};

/** Installs each client that the cache lacks, and gives the executables by command name. */
export async function installClients() {
  const { STEPCHART_CLIENTS_CACHE, XDG_CACHE_HOME } = process.env;
  const cache = resolve(
    STEPCHART_CLIENTS_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'stepchart-clients'),
  );
  const executables = {};
  for (const [client, { name, version, file }] of Object.entries(packages)) {
    const folder = join(cache, `${client}-${version}-${process.arch}`);
    if (!existsSync(folder)) await install(`${name}@${version}`, cache, folder);
    executables[client] = join(folder, 'node_modules', name, file);
    if (!existsSync(executables[client]))
      throw new Error(`The cached copy of ${name} has no ${file}. Delete ${folder} and run the tests again.`);
  }
  return executables;
}

/** The folder appears whole, by a rename, so an install that is cut off or raced never leaves half a client. */
async function install(specifier, cache, folder) {
  console.error(`Installing ${specifier} into ${folder}`);
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(join(cache, 'installing-'));
  try {
    writeFileSync(join(draft, 'package.json'), '{}');
    await execa('npm', ['install', '--prefix', draft, '--ignore-scripts', '--no-audit', '--no-fund', specifier]);
    renameSync(draft, folder);
  } catch (error) {
    const isInstalledByAnother = existsSync(folder);
    if (!isInstalledByAnother) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
