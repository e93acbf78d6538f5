import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { JournalRow } from '../persistence/Store.js';
import { openConnection } from '../persistence/sqlite/openConnection.js';
import { SqliteStore } from '../persistence/sqlite/SqliteStore.js';
import { hashEntry } from '../src/runs/journal/entries.js';
import { runCommand } from './processes/command.js';
import { stateIn } from './processes/places.js';
import { call, startRun, startServer } from './processes/server.js';

/** One that has completed and one that is open, each a step past its start. */
async function makeOriginals(folder: string): Promise<string[]> {
  const server = await startServer(folder);
  const { instance_id } = (await call(server, 'start', { program: 'hello' })).reply;
  await call(server, 'next', { instance_id, for_step_no: 1, result: { message: 'Hello.' } });
  const open = await startRun(server);
  await open.step();
  await server.stop();
  return [instance_id, open.id];
}

/** Gives a function that copies the rows that `where` picks, with new values in the columns of `changed`. */
function copierOf(
  database: Database,
  table: string,
  where: string,
  changed: readonly string[],
): (values: object) => void {
  const names = database
    .prepare("SELECT name FROM pragma_table_info(?) WHERE name != 'ordinal'")
    .pluck()
    .all(table) as string[];
  const values = names.map((name) => (changed.includes(name) ? `@${name}` : name));
  const insert = database.prepare(`INSERT INTO ${table} (${names}) SELECT ${values} FROM ${table} WHERE ${where}`);
  return (given) => insert.run(given);
}

/** Gives a function that stores a run again, under a new id and with the hash chain that this id gives it. */
function runCopierOf(database: Database): (journal: readonly JournalRow[]) => string {
  const copyEntry = copierOf(database, 'journal', 'run_id = @from AND seq = @seq', ['run_id', 'hash']);
  const copyRow = copierOf(database, 'runs', 'id = @from', ['id', 'head_hash']);
  const copyPins = copierOf(database, 'run_bundles', 'run_id = @from', ['run_id']);
  return (journal) => {
    const [from, id] = [journal[0]?.runId, randomBytes(8).toString('hex')];
    let hash = '';
    for (const entry of journal) {
      hash = hashEntry(hash, { ...entry, runId: id });
      copyEntry({ from, seq: entry.seq, run_id: id, hash });
    }
    copyRow({ from, id, head_hash: hash });
    copyPins({ from, run_id: id });
    return id;
  };
}

/** Fills a new project with runs, half of them open. A server makes two, and the rest are copies that `verify` accepts. */
export async function storeRuns(folder: string, count: number): Promise<void> {
  const originals = await makeOriginals(folder);
  const store = new SqliteStore(join(stateIn(folder), 'stepchart.db'));
  const journals = await Promise.all(originals.map((id) => store.readJournal(id, 0, Number.MAX_SAFE_INTEGER)));
  await store.close();

  const database = openConnection(store.file);
  database.pragma('cache_size = -200000');
  const copy = runCopierOf(database);
  let newest = originals;
  database.transaction(() => {
    for (let stored = originals.length; stored < count; stored += journals.length) newest = journals.map(copy);
  })();
  database.close();
  for (const id of newest) runCommand(folder, ['verify', id]);
}
