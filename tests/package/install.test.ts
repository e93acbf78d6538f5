import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { packageFolder } from '../../src/project/installation.js';
import { connect } from '../support/connect.js';
import { node } from '../support/machines.js';
import { createWorld } from '../support/world.js';

// Where SQLite must be compiled, leaving it unoptimised saves most of the install's time.
const env = { CFLAGS: '-O0', CXXFLAGS: '-O0' };

async function installAndUse(world, source) {
  const app = join(world.root, 'empty folder');
  world.write(join(app, 'package.json'), '{ "type": "module", "allowScripts": { "better-sqlite3": true } }');
  await execa('npm', ['install', '--no-audit', '--no-fund', source], { cwd: app, env });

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
  expect((await cli('check', '--explore')).stdout).toContain('Checked 5 programs');
  expect((await cli('export', 'drawn', '--format', 'svg')).stdout).toContain('</svg>');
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
