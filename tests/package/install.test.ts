import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { ADDON } from '../../bin/health.js';
import { packageFolder } from '../../src/project/installation.js';
import { connect } from '../support/connect.js';
import { node } from '../support/machines.js';
import { createWorld } from '../support/world.js';

// Where SQLite must be compiled, leaving it unoptimised saves most of the install's time.
const env = { CFLAGS: '-O0', CXXFLAGS: '-O0' };

/** The inspector's page, the hooks and the skill are files that the build or the package could leave out. */
async function lookAround(world, cli) {
  const inspector = cli('inspect', '--port', '0');
  world.onCleanup(() => inspector.kill() && inspector);
  const [address] = `${await once(inspector.stdout, 'data')}`.match(/\S+/);
  const page = await (await fetch(address)).text();
  const files = [...page.matchAll(/(?:src|href)="([^":]+)"/g)].map(([, path]) => new URL(path, address));
  expect(await Promise.all(files.map(async (file) => (await fetch(file)).status))).toEqual([200, 200, 200]);

  await cli('install', 'claude');
  const [{ command }] = JSON.parse(world.read('.claude/settings.local.json')).hooks.SessionStart[0].hooks;
  const hook = await execa(command, { shell: true, cwd: world.folder, env: world.env, input: '{}' });
  expect(hook.stdout).toContain('Write the changelog');
}

async function install(source, app) {
  const npmInstall = (...args) => execa('npm', ['install', '--no-audit', '--no-fund', ...args], { cwd: app, env });
  // CI has only just compiled SQLite for the checkout. A git URL needs its scripts, for the build.
  if (!process.env.STEPCHART_REUSE_ADDON || !source.endsWith('.tgz')) return npmInstall(source);

  const sqlite = join('node_modules', 'better-sqlite3');
  const { version } = JSON.parse(readFileSync(join(packageFolder, sqlite, 'package.json'), 'utf8'));
  await npmInstall('--ignore-scripts', '--prefer-offline', source, `better-sqlite3@${version}`);
  cpSync(join(packageFolder, sqlite, ADDON), join(app, sqlite, ADDON));
}

async function installAndUse(world, source) {
  const app = join(world.root, 'empty folder');
  world.write(join(app, 'package.json'), '{ "type": "module", "allowScripts": { "better-sqlite3": true } }');
  await install(source, app);

  // The project is another folder, so its program has nothing installed beside it.
  cpSync('docs/examples/fix-bug.ts', join(world.programs, 'fix-bug.ts'));
  world.settings({ checks: { test: node('') } });
  const command = join(app, 'node_modules', '.bin', 'stepchart');
  const onForm = () => ({ action: 'accept', content: { decision: 'approve' } });
  const server = await connect({ command, cwd: world.folder, env: world.env }, { onForm });
  world.onCleanup(server.close);

  expect((await server.call('list_programs')).problems).toEqual([]);
  expect((await server.next(await server.start('hello'), { message: 'Hi' })).last_yield.summary.greeted_count).toBe(1);
  expect((await server.next(await server.start('fix-bug', { bug: 'x' }), { summary: 'Done.' })).state).toBe(
    'completed',
  );

  const cli = (...args) => execa(command, args, { cwd: world.folder, env: world.env });
  await cli('init');
  await cli('new', 'drawn', '--yaml');
  await cli('new', 'copied', '--from', 'review-rounds');
  world.write('release.md', '# Release\n\n## Steps\n\n1. Write the changelog.\n2. Tag the commit.\n');
  await cli('import', 'release.md');
  cpSync('docs/examples/with-lessons.ts', join(world.programs, 'with-lessons.ts'));
  expect((await server.start('release')).last_yield.text).toContain('Write the changelog');
  expect((await server.next(await server.start('with-lessons', { goal: 'x' }), {})).state).toBe('completed');
  const bundled = readdirSync('machines').filter((name) => name.endsWith('.ts'));
  expect((await cli('check')).stdout).toContain(`Checked ${bundled.length + 5} programs`);
  await cli('check', '--explore', 'drawn', 'copied');
  expect((await cli('export', 'drawn', '--format', 'svg')).stdout).toContain('</svg>');
  await lookAround(world, cli);
  const exploring = "import { explore } from 'stepchart/testing'; console.log((await explore('hello')).faults);";
  expect((await execa(process.execPath, ['--input-type=module', '-e', exploring], { cwd: app })).stdout).toBe('[]');

  cpSync('tests/types/program.ts', join(app, 'program.ts'));
  const tsc = join(packageFolder, 'node_modules', 'typescript', 'bin', 'tsc');
  await execa(process.execPath, [tsc, '--strict', '--noEmit', '--module', 'nodenext', 'program.ts'], { cwd: app });
  await execa(
    process.execPath,
    ['--input-type=module', '-e', "import { instruction } from 'stepchart'; instruction();"],
    { cwd: app },
  );
}

it("runs hello and a user's program from the tarball", async () => {
  const world = createWorld();
  await execa('npm', ['pack', '--pack-destination', world.root]);

  await installAndUse(
    world,
    join(
      world.root,
      readdirSync(world.root).find((name) => name.endsWith('.tgz')),
    ),
  );
});

it("runs hello and a user's program from a git URL", async () => {
  const world = createWorld();
  const clone = join(world.root, 'clone');
  await execa('git', ['clone', packageFolder, clone]);

  await installAndUse(world, `git+${pathToFileURL(clone)}`);
});
