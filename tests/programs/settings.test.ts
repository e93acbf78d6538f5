import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readSettings } from '../../src/project/readSettings.js';
import { createWorld, projectOf } from '../support/world.js';

const settingsOf = (world) => readSettings(projectOf(world));

it("lays the project's settings over the user's, check by check", () => {
  const world = createWorld();
  world.write(
    join(world.home, '.claude/sequencer/config.json'),
    '{ "checks": { "test": ["a"], "lint": ["b"] }, "headlessApprovals": true }',
  );
  world.settings({ checks: { test: ['c'] }, headlessApprovals: false });

  expect(settingsOf(world)).toEqual({ checks: { test: ['c'], lint: ['b'] }, agents: {}, headlessApprovals: false });
});

it.each([
  ['{\n  "checks": { "test": "npm test" }\n}', /config\.json:2:23: .*\["npm","test"\]/],
  ['{\n  "headlessApprovals": "false"\n}', /:2:24: .*true or false/],
  ['{\n  "checks": {}\n  "agents": {}\n}', /:3:3: .*comma expected/],
  ['[]', /must be an object/],
  ['['.repeat(100_000), /nested too deeply/],
])('names the place and the cause in bad settings (%#)', (text, message) => {
  const world = createWorld();
  world.write('.claude/sequencer/config.json', text);

  expect(() => settingsOf(world)).toThrow(message);
});

it('lets an open run go on while the settings are broken', async () => {
  const world = createWorld();
  const server = await world.server();
  const view = await server.start('hello');
  world.write('.claude/sequencer/config.json', '{');

  expect(await server.start('hello')).toMatchObject({
    error: 'StartFailed',
    message: expect.stringContaining('config.json:1'),
  });
  expect((await server.next(view, { message: 'Hi' })).state).toBe('completed');
});
