// The least that a durable step can cost: read a line, commit one row with a full sync, and answer.
import { createInterface } from 'node:readline';
import Sqlite from 'better-sqlite3';

const database = new Sqlite(process.argv[2]);
database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON');
database.exec('CREATE TABLE IF NOT EXISTS lines (line TEXT)');
const insert = database.prepare('INSERT INTO lines VALUES (?)');

createInterface({ input: process.stdin }).on('line', (line) => {
  insert.run(line);
  process.stdout.write('{"result":{}}\n');
});
