import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { examine } from '../../src/clients/doctor/examine.js';
import { scopeOf } from '../../src/clients/install/clients.js';
import { install } from '../../src/clients/install/install.js';
import { findProject } from '../../src/project/Project.js';
import { createWorld, launcher } from '../support/world.js';

const scopeIn = ({ env, folder }) => scopeOf(findProject({ env, cwd: folder }), {}, env);

const troubles = ({ checks }) =>
  checks
    .filter(({ status }) => status !== 'ok')
    .map(({ status, name, message, fix }) => `${status} ${name}: ${message} => ${fix}`);

it('finds nothing wrong with a fresh install, after a real handshake', async () => {
  const world = createWorld();
  install('claude', scopeIn(world));

  const { code, stdout } = await world.cli(['doctor']);

  expect(code, stdout).toBe(0);
  expect(
    stdout
      .match(/^ok +\w+/gm)
      .join(' ')
      .replace(/ok +/g, ''),
  ).toBe('node sqlite store settings programs clients handshake');
  expect(stdout).toContain('offered 8 tools');
});

it('reports every failure at once, each with its fix', async () => {
  const world = createWorld();
  world.write(world.database, 'not a database, though long enough for one'.repeat(9));
  world.write('.claude/sequencer/config.json', '{ "checks": { "test": "npm test" } }');
  world.program('broken.json', '{');
  world.write(
    '.cursor/mcp.json',
    JSON.stringify({ mcpServers: { stepchart: { command: 'node', args: ['/gone/stepchart.js'] } } }),
  );
  world.write(join(world.home, '.codex', 'config.toml'), '[');
  const noise = world.write(
    join(world.root, 'noise.cjs'),
    "if (process.argv.includes('serve')) console.log('Welcome!');",
  );

  const report = await world.json(['doctor'], { env: { NODE_OPTIONS: `--require "${noise}"` } });

  expect([report.exitCode, report.ok]).toEqual([1, false]);
  expect(troubles(report)).toEqual(
    [
      /^failed store: .*Put a backup in its place/,
      /^failed settings: .*config.json:1:23.*\["npm","test"\]/,
      /^failed programs: .*broken.json:1.* => Fix the file/,
      /^failed clients: .*config.toml:1.* => Fix that file/,
      /^failed clients: cursor.*gone.* => Run: stepchart install cursor$/,
      /^failed handshake: .*Welcome!/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

it('only warns of what does not keep a run from starting', async () => {
  const world = createWorld();
  world.settings({ checks: { lint: ['no-such-linter'] } });
  world.program('old.py', '');
  install('gemini', scopeIn(world));
  rmSync(join(world.folder, '.agents'), { recursive: true });
  world.write('.mcp.json', JSON.stringify({ mcpServers: { stepchart: { command: 'node', args: [launcher] } } }));

  const env = { ...world.env, AGENT_SEQUENCER_STATE_DIR: 'other' };
  // The bundled programs take long to load, and the other tests have them.
  const project = { ...findProject({ env, cwd: world.folder }), programFolders: [world.programs] };

  const checks = await examine(project, env);

  expect(troubles({ checks })).toEqual(
    [/^warning.*no-such-linter/, /^warning.*Python/, /^warning.*gemini.*another folder.*has no skill/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
});
