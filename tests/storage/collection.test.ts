import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, it, onTestFinished } from 'vitest';
import { askSqlite } from '../../persistence/sqlite/askSqlite.js';
import { lockFile } from '../../persistence/sqlite/lockFile.js';
import { openDatabase } from '../../persistence/sqlite/openDatabase.js';
import { sqliteReader } from '../../persistence/sqlite/sqliteReader.js';
import { createQuickWorld } from '../support/quickWorld.js';

const { prototype } = createRequire(import.meta.url)('better-sqlite3/build/Release/better_sqlite3.node').Database;

function collectGarbage() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  setFlagsFromString('--no-expose-gc');
}

it('lets no connection or statement be collected, which aborts the process on Node 24', async () => {
  const world = createQuickWorld();
  const { node } = process.versions;
  Object.defineProperty(process.versions, 'node', { value: '24.21.0' });
  onTestFinished(() => Object.defineProperty(process.versions, 'node', { value: node }));
  const natives = [];
  // A spy would hold on to what it sees.
  const { prepare, close } = prototype;
  onTestFinished(() => Object.assign(prototype, { prepare, close }));
  prototype.prepare = function (...parameters) {
    const statement = prepare.apply(this, parameters);
    natives.push(new WeakRef(statement));
    return statement;
  };
  prototype.close = function () {
    natives.push(new WeakRef(this));
    return close.call(this);
  };

  const useAndDrop = async () => {
    openDatabase(world.database).close();
    askSqlite(world.database, 'SELECT 1');
    lockFile(join(world.stateFolder, 'lock'), 0)();
    const tables = sqliteReader(world.stateFolder);
    await tables.readRun('none');
    tables.close();
  };
  await useAndDrop();
  await setImmediate();
  collectGarbage();

  expect(natives.length).toBeGreaterThan(10);
  expect(natives.filter((native) => !native.deref())).toHaveLength(0);
});
