// What reads the store apart from the service: hooks, doctor, install, exports and effects.

import { existsSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { expect, it, onTestFinished, vi } from 'vitest';
import { checkStore } from '../../src/clients/doctor/checkInstall.js';
import { checkRegistrations } from '../../src/clients/doctor/checkRegistrations.js';
import { runHook } from '../../src/clients/hooks/runHook.js';
import { scopeOf } from '../../src/clients/install/clients.js';
import { install } from '../../src/clients/install/install.js';
import { findProject } from '../../src/project/Project.js';
import { createHarness } from '../support/harness.js';
import { collect, oneStep } from '../support/machines.js';
import { freshDatabase } from '../support/postgres.js';
import { freePort, sql } from '../support/postgresServer.js';
import { createWorld, projectOf } from '../support/world.js';

it('shows hooks, effects, exports and doctor the runs in PostgreSQL, and nobody its password', async () => {
  const databaseUrl = await freshDatabase();
  const harness = createHarness({ databaseUrl });
  const run = await harness.start(collect);
  await run.answer(databaseUrl);
  harness.write('old.csv', '');
  await harness.cli(['history', run.id, '--output', 'old.csv']);
  const hook = await harness.cli(['hook', 'session-start'], { input: '{"source":"compact"}' });
  const lister = await harness.start(oneStep('effect({ run: (_, host) => host.listOpenRuns() })'));
  const [{ message }] = await checkStore(projectOf(harness));

  expect(hook.stdout).toContain('Give result 2.');
  expect(lister.first.last_yield.summary.output[1]).toMatchObject({ id: run.id, workspace: harness.folder });
  expect([message, harness.read('old.csv')]).toEqual([
    expect.stringContaining('2 runs'),
    expect.stringContaining('postgres://'),
  ]);
  expect(message + harness.read('old.csv')).not.toContain(new URL(databaseUrl).password);
  expect(existsSync(harness.database)).toBe(false);
});

it('has a hook make no tables, and let the agent go when the database is down', async () => {
  const url = await freshDatabase({ empty: true });
  const complaints = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => complaints.mockRestore());
  for (const databaseUrl of [url, `postgres://ada:hunter2@127.0.0.1:${await freePort()}/runs`]) {
    const { env, folder } = createWorld({ databaseUrl });
    const stdin = new PassThrough().end(JSON.stringify({ cwd: folder, source: 'compact' }));
    expect(await runHook('session-start', { env, stdin })).toBeUndefined();
  }

  expect(await sql(url, "SELECT FROM pg_namespace WHERE nspname LIKE 'stepchart%'")).toEqual([]);
  expect(complaints.mock.calls).toEqual([[expect.stringContaining('ECONNREFUSED')]]);
});

it.each([
  ['codex', '../home/.codex/config.toml'],
  ['gemini', '.gemini/settings.json'],
  ['cursor', '.cursor/mcp.json'],
])('gives %s the name of the URL and never its value, and doctor misses it until then', (client, file) => {
  const { env, folder, read } = createWorld({ databaseUrl: 'postgres://ada:hunter2@127.0.0.1/runs' });
  const scopeWith = (variables) => scopeOf(findProject({ env: variables, cwd: folder }), {}, variables);
  const finding = () => checkRegistrations(scopeWith(env).project, env)[0];
  install(client, scopeWith({ HOME: env.HOME }));
  expect(finding()).toMatchObject({ status: 'warning', message: expect.stringContaining('in SQLite') });
  install(client, scopeWith(env));

  expect([finding().status, read(file)]).toEqual(['ok', expect.stringContaining('STEPCHART_DATABASE_URL')]);
  expect(read(file)).not.toContain('hunter2');
});
