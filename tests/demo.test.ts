import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { packageFolder } from '../src/project/installation.js';
import { createWorld, launcher } from './support/world.js';

async function runDemo(world, nodeOptions = []) {
  const temporary = join(world.root, 'tmp');
  mkdirSync(temporary);
  const result = await execa(process.execPath, [...nodeOptions, 'bin/run.js', 'docs/demo/main.ts'], {
    cwd: packageFolder,
    env: { ...world.env, TMPDIR: temporary, TEMP: temporary, AGENT_SEQUENCER_STATE_DIR: world.stateFolder },
    extendEnv: false,
    stdin: 'ignore',
    reject: false,
  });
  return { ...result, leftBehind: [...readdirSync(temporary), ...readdirSync(world.home)] };
}

describe('the demo', () => {
  it('tells its story in order, without colour in a pipe, and leaves nothing behind', async () => {
    const { exitCode, stdout, stderr, leftBehind } = await runDemo(createWorld());

    expect({ exitCode, stderr, leftBehind }).toEqual({ exitCode: 0, stderr: '', leftBehind: [] });
    expect(stdout).not.toContain('\u001b');
    let rest = stdout;
    for (const beat of [
      'are scripted',
      'refused, /message: is required',
      'SIGKILL',
      'sequencer_list',
      'completed {"greeted_count":2',
      'All tests pass.',
      '2 !== 9',
      'edits median.mjs',
      'waiting for a person: Ship the fix?',
      'SIGKILL',
      '"decision":"approve"',
      'completed',
      '$ stepchart history',
      'elicitation',
      'Verified: 6 entries',
      'claude mcp add stepchart -- node ',
      launcher,
      JSON.stringify([launcher, 'serve']),
    ]) {
      expect(rest).toContain(beat);
      rest = rest.slice(rest.indexOf(beat) + beat.length);
    }
  });

  it('exits with 1 and still cleans up when the story is not true', async () => {
    const world = createWorld();
    const spoiler = world.write(
      'spoiler.mjs',
      `import fs from 'node:fs';
      import { syncBuiltinESMExports } from 'node:module';
      const { writeFileSync } = fs;
      fs.writeFileSync = (file, text) => writeFileSync(file, String(file).endsWith('median.test.mjs') ? '' : text);
      syncBuiltinESMExports();`,
    );

    const { exitCode, stdout, stderr, leftBehind } = await runDemo(world, ['--import', pathToFileURL(spoiler).href]);

    expect({ exitCode, leftBehind }).toEqual({ exitCode: 1, leftBehind: [] });
    expect(stderr).toContain('Expected that the failure is sent back');
    expect(stdout).not.toContain('claude mcp add');
  });
});
