import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openConnection } from '../../persistence/sqlite/openConnection.js';
import { openDatabase } from '../../persistence/sqlite/openDatabase.js';
import { connect } from '../support/connect.js';
import { collect } from '../support/machines.js';
import { createQuickWorld } from '../support/quickWorld.js';
import { launcher } from '../support/world.js';

it('is private to the user, in WAL mode, and syncs every commit', () => {
  const world = createQuickWorld();
  mkdirSync(world.stateFolder, { recursive: true, mode: 0o755 });
  const database = openDatabase(world.database);
  const pragmas = ['journal_mode', 'synchronous', 'fullfsync', 'user_version'].map((name) =>
    database.pragma(name, { simple: true }),
  );
  const modes = ['.', ...readdirSync(world.stateFolder)].map(
    (name) => statSync(join(world.stateFolder, name)).mode & 0o777,
  );
  database.close();

  expect(pragmas).toEqual(['wal', 2, 1, 4]);
  expect(modes).toEqual([0o700, 0o600, 0o600, 0o600]);
});

it.each([
  ['a newer format', (database) => database.pragma('user_version = 99'), /newer.*Upgrade/],
  ["another program's database", (database) => database.exec('CREATE TABLE theirs (a)'), /another program/],
  ['a file that is no database', undefined, /not a database.*backup/],
])('refuses %s, untouched', async (_, prepare, message) => {
  const world = createQuickWorld();
  world.write(world.database, prepare ? '' : 'text '.repeat(500));
  if (prepare) {
    const database = openConnection(world.database);
    prepare(database);
    database.close();
  }
  const before = readFileSync(world.database);

  expect(await world.json(['start', 'hello'])).toMatchObject({
    error: 'StorageError',
    message: expect.stringMatching(message),
  });
  expect(readFileSync(world.database).equals(before)).toBe(true);
});

it('can be audited with plain SQL and the formula in the docs', async () => {
  const world = createQuickWorld();
  const server = await world.server();
  await server.next(await server.start('hello'), { message: 'Hi' });

  expect(
    world.sql(
      "SELECT caller ->> 'client' AS who, event ->> '$.result.message' AS said, state_after FROM journal WHERE type = 'result'",
    ),
  ).toEqual([{ who: 'test-agent', said: 'Hi', state_after: '["greeted"]' }]);
  let previous = '';
  for (const { hash, ...columns } of world.sql('SELECT * FROM journal ORDER BY seq')) {
    previous = createHash('sha256')
      .update([previous, ...Object.values(columns)].join('\n'))
      .digest('hex');
    expect(hash).toBe(previous);
  }
  expect(world.sql('SELECT head_hash, project, workspace FROM runs')).toEqual([
    { head_hash: previous, project: world.folder, workspace: world.folder },
  ]);
});

it.each([
  ['a list', '[]', '[...context.notes, event.output]'],
  ['a list, at its front', '[]', '[event.output, ...context.notes]'],
  ['a string', "''", 'context.notes + event.output'],
  ['an object', '{}', '({ ...context.notes, [event.output.slice(0, 9)]: event.output })'],
])('stays under 2 MB when a thousand steps each add 200 bytes to %s', async (_, empty, grown) => {
  const world = createQuickWorld();
  world.program(
    'growing',
    `import { instruction } from 'stepchart'; import { assign, setup } from 'xstate';
    export default setup({ actors: { ask: instruction({ schema: { type: 'string' } }) } }).createMachine({
      context: { notes: ${empty} }, initial: 'asking',
      states: { asking: { invoke: { src: 'ask', input: { text: 'Add a note.' },
        onDone: { target: 'asking', reenter: true, actions: assign({ notes: ({ context, event }) => ${grown} }) } } } },
    });`,
  );
  const server = await world.server();
  let view = await server.start('growing');
  while (view.step_no <= 1000) view = await server.next(view, `note ${view.step_no}`.padEnd(200, '.'));

  const bytes = readdirSync(world.stateFolder).reduce(
    (sum, name) => sum + statSync(join(world.stateFolder, name)).size,
    0,
  );
  expect(bytes).toBeLessThan(2_000_000);
  expect(world.sql('SELECT seq FROM snapshots').length).toBeGreaterThan(0);
  expect(await world.json(['verify', view.instance_id])).toMatchObject({ ok: true, entries: 1001 });
});

describe('a commit that cannot be made', () => {
  it('is a StorageError while the database is locked, and the same result is taken later', async () => {
    const world = createQuickWorld();
    const server = await world.server();
    const view = await server.start('hello');
    const rival = openConnection(world.database);
    rival.exec('BEGIN IMMEDIATE');

    expect(await server.next(view, { message: 'Hi' })).toMatchObject({
      error: 'StorageError',
      message: expect.stringContaining('locked'),
    });
    expect(await server.current(view)).toEqual(view);
    rival.close();
    expect((await server.next(view, { message: 'Hi' })).state).toBe('completed');
  });

  it('is a StorageError when the disk is full, and leaves nothing half-written', async () => {
    const world = createQuickWorld();
    world.program('collect', collect);
    // A limit on the size of files is a full disk that needs no privileges.
    const args = ['-c', 'trap "" XFSZ; ulimit -f 2048; exec "$@"', 'sh', process.execPath, launcher, 'serve'];
    const cramped = await connect({ command: 'sh', args, cwd: world.folder, env: world.env });
    world.onCleanup(cramped.close);
    const view = await cramped.start('collect');
    const large = 'x'.repeat(3 * 2 ** 20);

    expect(await cramped.next(view, large)).toMatchObject({
      error: 'StorageError',
      message: expect.stringContaining('Free some space'),
    });
    expect(await cramped.current(view)).toEqual(view);
    expect((await (await world.server()).next(view, large)).step_no).toBe(2);
    expect(await world.json(['verify', view.instance_id])).toMatchObject({ ok: true, entries: 2 });
  });

  it('is a StorageError when the folder cannot be made, and works once it can', async () => {
    const world = createQuickWorld();
    const obstacle = world.write(world.stateFolder, '');
    const server = await world.server();

    expect(await server.start('hello')).toMatchObject({
      error: 'StorageError',
      message: expect.stringContaining('AGENT_SEQUENCER_STATE_DIR'),
    });
    rmSync(obstacle);
    expect((await server.start('hello')).step_no).toBe(1);
  });

  it('is a StorageError while the database is read-only, and works once it is not', async () => {
    const world = createQuickWorld();
    const view = await world.json(['start', 'hello']);
    // File modes do not stop root, but SQLite will only read a file whose header has a write version above 2.
    const withWriteVersion = (version) =>
      world.write(world.database, readFileSync(world.database).fill(version, 18, 19));
    withWriteVersion(3);
    const server = await world.server();

    expect(await server.next(view, { message: 'Hi' })).toMatchObject({
      error: 'StorageError',
      message: expect.stringContaining('writable'),
    });
    withWriteVersion(2);
    expect((await server.next(view, { message: 'Hi' })).state).toBe('completed');
  });
});
