import { join } from 'node:path';
import { PostgresStore } from '../../../persistence/postgres/PostgresStore.js';
import { openConnection } from '../../../persistence/sqlite/openConnection.js';
import { SqliteStore } from '../../../persistence/sqlite/SqliteStore.js';

const TABLES = ['runs', 'journal', 'snapshots', 'run_bundles', 'bundles', 'effects', 'deletions'];
const EFFECTS = 'SELECT effect_id, attempts FROM effects';
const CLEAR = TABLES.map((table) => `DELETE FROM ${table};`).join('');

/** A project's store, with ways to look into its tables and to empty them. */
export function openStore({ stateFolder, databaseUrl }) {
  return databaseUrl ? openPostgres(databaseUrl) : openSqlite(join(stateFolder, 'stepchart.db'));
}

async function openSqlite(file) {
  const store = new SqliteStore(file);
  await store.readRun('opens the database');
  const database = openConnection(file);
  return {
    store,
    effectRows: async () => database.prepare(EFFECTS).all(),
    clear: async () => database.transaction(() => database.exec(CLEAR))(),
    async close() {
      database.close();
      await store.close();
    },
  };
}

async function openPostgres(url) {
  const { default: pg } = await import('pg');
  const store = new PostgresStore(url);
  const client = new pg.Client({ connectionString: url, options: '-c search_path=stepchart' });
  await client.connect();
  // One call at a time, so that the order of the answers does not depend on the machine.
  let last = Promise.resolve();
  function inTurn(action) {
    const result = last.then(action);
    last = result.catch(() => {});
    return result;
  }
  return {
    store: new Proxy(
      {},
      {
        get:
          (_, method) =>
          (...args) =>
            inTurn(() => store[method](...args)),
      },
    ),
    takesRealTime: true,
    effectRows: () => inTurn(async () => (await client.query(EFFECTS)).rows),
    clear: () => inTurn(() => client.query(`${CLEAR} DELETE FROM stepchart_queue._private_jobs`)),
    close: () => inTurn(() => Promise.all([client.end(), store.close()])),
  };
}
