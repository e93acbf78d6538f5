import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { findChecks } from '../../src/scaffold/findChecks.js';
import { createQuickWorld } from '../support/quickWorld.js';

const scripts = JSON.stringify({ scripts: { test: 'vitest', lint: 'biome ci' } });

it.each([
  [{}, {}],
  [{ 'package.json': `\uFEFF${scripts}` }, { test: 'npm test', lint: 'npm run lint' }],
  [
    { 'package.json': scripts, 'pnpm-lock.yaml': '' },
    { test: 'pnpm test', lint: 'pnpm run lint' },
  ],
  [
    { 'package.json': '{ "packageManager": "yarn@4.1.0", "scripts": { "build": "tsc" } }' },
    { build: 'yarn run build' },
  ],
  [{ 'package.json': '{ "scripts": { "test": "echo \\"Error: no test specified\\" && exit 1" } }' }, {}],
  [{ 'Cargo.toml': '' }, { test: 'cargo test', lint: 'cargo clippy', build: 'cargo build' }],
  [{ 'go.mod': '' }, { test: 'go test ./...', lint: 'go vet ./...', build: 'go build ./...' }],
  [{ 'tests/test_cart.py': '' }, { test: 'pytest' }],
  [
    { 'pyproject.toml': '[tool.pytest.ini_options]\n[tool.ruff]', 'uv.lock': '' },
    { test: 'uv run pytest', lint: 'uv run ruff check' },
  ],
  [
    { Makefile: '.PHONY: lint\r\nlint := no\r\nall build: main.o\r\ntest:\r\n\tlint: no\r\n' },
    { test: 'make test', build: 'make build' },
  ],
  [
    { 'package.json': scripts, Makefile: 'test:\nbuild:\n' },
    { test: 'npm test', lint: 'npm run lint', build: 'make build' },
  ],
])('finds in %j the checks %j', (files, checks) => {
  const world = createQuickWorld();
  for (const [name, content] of Object.entries(files)) world.write(name, content);

  expect(
    Object.fromEntries(Object.entries(findChecks(world.folder)).map(([name, argv]) => [name, argv.join(' ')])),
  ).toEqual(checks);
});

it('writes settings that a run uses, and overwrites nothing', async () => {
  const world = createQuickWorld();
  world.write('package.json', '{ "scripts": { "test": "echo ran > marker" } }');
  const { written } = await world.json(['init']);
  await world.cli(['new', 'task']);
  const { instance_id } = await world.json(['start', 'task']);
  await world.cli(['next', instance_id, '--step', '1', '--result', '{"summary": "Done."}']);
  expect(world.read('marker')).toBe('ran\n');

  for (const file of written) world.write(file, 'mine');
  expect(await world.json(['init'])).toMatchObject({ written: [], kept: written });
  expect(new Set(written.map(world.read))).toEqual(new Set(['mine']));
});

it('gives an editor the types, with nothing installed in the project', async () => {
  const world = createQuickWorld();
  for (const args of [['init'], ['new', 'task'], ['new', 'review', '--from', 'review-rounds']]) await world.cli(args);
  world.program('_text.ts', "import text from './prompt.md';\nexport const length: number = text.length;");
  const compile = () =>
    execa(process.execPath, ['node_modules/typescript/bin/tsc', '-p', world.programs], { reject: false });

  expect(await compile()).toMatchObject({ exitCode: 0, stdout: '' });
  world.program('task', world.read(join(world.programs, 'task.ts')).replace('output.summary', 'output.sumary'));
  expect((await compile()).stdout).toContain('sumary');
  expect(world.read(join(world.programs, 'tsconfig.json'))).not.toContain(process.cwd());
});
