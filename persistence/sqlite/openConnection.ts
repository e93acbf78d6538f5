import Sqlite, { type Database, type Options } from 'better-sqlite3';

interface NativeConnection {
  prepare(...parameters: unknown[]): object;
}

// Built with the headers of Node 24.19 or later, better-sqlite3 12 aborts the process when a connection or a statement
// is collected between two calls into JavaScript. Version 13 does not, but needs Node 22. So past Node 20 none is
// ever collected. Closing one still frees all that SQLite holds for it.
const kept: object[] = [];

/** The one way to open a SQLite file. Prepare each query once, and leave `iterate` and `backup` alone: they are not kept. */
export function openConnection(file: string, options?: Options): Database {
  const database = new Sqlite(file, options);
  if (Number.parseInt(process.versions.node, 10) <= 20) return database;
  // `pragma` and `transaction` prepare theirs on the native connection, which is under the only symbol.
  const native: NativeConnection = Reflect.get(database, Object.getOwnPropertySymbols(database)[0] as symbol);
  const prepare = native.prepare.bind(native);
  native.prepare = (...parameters) => {
    const statement = prepare(...parameters);
    kept.push(statement);
    return statement;
  };
  kept.push(database);
  return database;
}
