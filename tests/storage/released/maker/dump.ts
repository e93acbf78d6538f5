/** A database as SQL text. */
export function dump(database) {
  const [id, format] = ['application_id', 'user_version'].map((name) => database.pragma(name, { simple: true }));
  const objects = database.prepare('SELECT type, name, sql FROM sqlite_schema WHERE sql IS NOT NULL ORDER BY rowid');
  return [
    `-- A database as format ${format} wrote it. Never edit it: every later release must open it and finish its runs.`,
    `PRAGMA application_id = ${id};`,
    `PRAGMA user_version = ${format};`,
    'BEGIN;',
    ...objects.all().flatMap(({ type, name, sql }) => [
      // SQLite makes this table itself, and has begun to fill it.
      name === 'sqlite_sequence' ? `DELETE FROM ${name};` : `${sql};`,
      ...(type === 'table' ? insertsOf(database, name) : []),
    ]),
    'COMMIT;\n',
  ].join('\n');
}

function insertsOf(database, table) {
  const values = database.pragma(`table_info(${table})`).map(({ name }) => `quote("${name}")`);
  const rows = database.prepare(`SELECT ${values} FROM ${table}`).raw().all();
  return rows.map((row) => `INSERT INTO ${table} VALUES(${row});`);
}
