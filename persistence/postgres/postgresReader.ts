import { createRequire } from 'node:module';
import { Socket } from 'node:net';
import type { QueryResultRow } from 'pg';
import type { RunRow, SnapshotRow } from '../Store.js';
import type { StoreReader } from '../StoreReader.js';
import { checkUrl } from './checkUrl.js';
import { queries } from './queries.js';
import { fromStorable, toStorable } from './storableText.js';

/** For all of a hook's reading together. */
const WAIT_MS = 3000;

export async function postgresReader(url: string): Promise<StoreReader | undefined> {
  const connectionString = checkUrl(url);
  // Asked for in this way, the optional driver stays out of the hook's bundle.
  const { Client, types }: typeof import('pg') = createRequire(import.meta.url)('pg');
  const socket = new Socket();
  const client = new Client({ connectionString, application_name: 'stepchart hook', stream: () => socket });
  client.on('error', () => {}).setTypeParser(types.builtins.INT8, Number);
  const timer = setTimeout(() => socket.destroy(new Error('PostgreSQL does not answer.')), WAIT_MS);
  const close = (): void => {
    // The socket is left to say goodbye, but keeps no process waiting for that.
    clearTimeout(timer);
    void client.end().catch(() => {});
    socket.unref();
  };
  const rows = async <Row extends QueryResultRow>(text: string, ...values: unknown[]): Promise<Row[]> =>
    (await client.query<Row>(text, values)).rows;
  const runs = async (text: string, ...values: unknown[]): Promise<RunRow[]> =>
    (await rows<RunRow>(text, ...values)).map((row) => ({ ...row, program: fromStorable(row.program) }));

  let hasTables = false;
  try {
    await client.connect();
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY');
    hasTables = (await rows("SELECT WHERE to_regclass('stepchart.runs') IS NOT NULL")).length > 0;
  } finally {
    if (!hasTables) close();
  }
  if (!hasTables) return undefined;
  return {
    readRun: async (id) => (await runs(queries.readRun, toStorable(id)))[0],
    listOpenRuns: (project, limit) =>
      runs(queries.listOpenRuns, toStorable(project), false, Number.MAX_SAFE_INTEGER, limit),
    readSnapshot: async (id, upTo) => (await rows<SnapshotRow>(queries.readSnapshot, id, upTo))[0],
    readPatches: async (id, after, upTo) =>
      (await rows<{ patch: string }>(queries.readPatches, id, after, upTo)).map(({ patch }) => patch),
    close,
  };
}
