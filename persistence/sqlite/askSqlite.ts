import { openConnection } from './openConnection.js';

/** The first value that a query gives, from a file that is neither checked nor migrated. */
export function askSqlite(file: string, query: string): unknown {
  const database = openConnection(file);
  try {
    return database.prepare(query).pluck().get();
  } finally {
    database.close();
  }
}
