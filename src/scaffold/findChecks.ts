import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isFolder } from '../project/isFolder.js';
import { parseJsonFile } from '../project/parseJsonFile.js';
import { readText } from '../project/readText.js';
import { isRecord } from '../values/json.js';
import { asText } from '../values/text.js';

type Checks = Record<string, readonly string[]>;

const NAMES = ['test', 'lint', 'build'];

/** A project's test, lint and build commands, as far as its files tell. For each, the first tool that has one wins. */
export function findChecks(folder: string): Checks {
  const found = [npmScripts, cargo, go, python, make].map((find) => find(folder));
  const checks: Checks = {};
  for (const name of NAMES) {
    const argv = found.find((tool) => tool[name])?.[name];
    if (argv) checks[name] = argv;
  }
  return checks;
}

function npmScripts(folder: string): Checks {
  const file = join(folder, 'package.json');
  const manifest = existsSync(file) ? parseJsonFile(readText(file), file).value : undefined;
  if (!isRecord(manifest) || !isRecord(manifest.scripts)) return {};
  const { scripts, packageManager } = manifest;
  const locks = {
    pnpm: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'],
    yarn: ['yarn.lock'],
    bun: ['bun.lock', 'bun.lockb'],
  };
  const locked = Object.entries(locks).find(([, names]) => has(folder, ...names))?.[0];
  const manager = /^(npm|pnpm|yarn|bun)@/.exec(asText(packageManager))?.[1] ?? locked ?? 'npm';
  // `npm init` writes a test script that only fails.
  const isReal = (name: string): boolean =>
    typeof scripts[name] === 'string' && !scripts[name].includes('no test specified');
  const argvOf = (name: string): string[] =>
    name === 'test' && manager !== 'bun' ? [manager, name] : [manager, 'run', name];
  return Object.fromEntries(NAMES.filter(isReal).map((name) => [name, argvOf(name)]));
}

function cargo(folder: string): Checks {
  return has(folder, 'Cargo.toml')
    ? { test: ['cargo', 'test'], lint: ['cargo', 'clippy'], build: ['cargo', 'build'] }
    : {};
}

function go(folder: string): Checks {
  const onAll = (verb: string): string[] => ['go', verb, './...'];
  return has(folder, 'go.mod') ? { test: onAll('test'), lint: onAll('vet'), build: onAll('build') } : {};
}

function python(folder: string): Checks {
  const manifests = textOf(
    folder,
    'pyproject.toml',
    'setup.cfg',
    'tox.ini',
    'requirements.txt',
    'requirements-dev.txt',
  );
  const hasTestFiles = ['.', 'tests', 'test'].some(
    (name) =>
      isFolder(join(folder, name)) &&
      readdirSync(join(folder, name)).some((file) => /^(test_.*|.*_test|conftest)\.py$/.test(file)),
  );
  const runner = has(folder, 'uv.lock') ? ['uv', 'run'] : has(folder, 'poetry.lock') ? ['poetry', 'run'] : [];
  return {
    ...((has(folder, 'pytest.ini') || /\bpytest\b/.test(manifests) || hasTestFiles) && { test: [...runner, 'pytest'] }),
    ...((has(folder, 'ruff.toml', '.ruff.toml') || /\bruff\b/.test(manifests)) && {
      lint: [...runner, 'ruff', 'check'],
    }),
  };
}

function make(folder: string): Checks {
  const rules = textOf(folder, 'GNUmakefile', 'makefile', 'Makefile').matchAll(/^([^\s#:=][^:=\n]*):(?!:?=)/gm);
  const targets = [...rules].flatMap(([, names = '']) => names.trim().split(/\s+/));
  return Object.fromEntries(NAMES.filter((name) => targets.includes(name)).map((name) => [name, ['make', name]]));
}

function has(folder: string, ...names: readonly string[]): boolean {
  return names.some((name) => existsSync(join(folder, name)));
}

/** These files are only searched for a word, so one that cannot be read is passed over. */
function textOf(folder: string, ...names: readonly string[]): string {
  const read = (name: string): string => {
    try {
      return readText(join(folder, name));
    } catch {
      return '';
    }
  };
  return names.map(read).join('\n');
}
