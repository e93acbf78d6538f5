import { existsSync, readFileSync } from 'node:fs';
import pg from 'pg';
import type { Bench } from '../Bench.js';
import { HttpServer } from '../processes/HttpServer.js';
import { withPostgres } from '../processes/postgres.js';
import { startRun } from '../processes/server.js';
import { type Findings, figureRow, type Row, skipped } from '../report/Row.js';
import { median, repeat, type Timer, timed } from '../timing.js';

const COUNT = 500;
/** Linux reports CPU time in hundredths of a second. */
const TICK_MS = 10;

/** For one call. */
type Cost = Record<'ms' | 'serverMs' | 'databaseMs' | 'tableBytes' | 'logBytes', number>;

function cpuMs(pid: number): number {
  try {
    // The 14th and 15th fields. The second is the name, which may hold spaces.
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').replace(/.*\) /s, '').split(' ');
    return TICK_MS * (Number(fields[11]) + Number(fields[12]));
  } catch {
    // The process has just ended.
    return 0;
  }
}

async function readCounters(server: HttpServer, observer: pg.Client) {
  const { rows } = await observer.query<{ tables: string; log: string; pids: number[] }>(`SELECT
    pg_database_size(current_database()) AS tables, pg_current_wal_lsn() - '0/0' AS log,
    array(SELECT pid FROM pg_stat_activity WHERE pid != pg_backend_pid()) AS pids`);
  const { tables, log, pids = [] } = rows[0] ?? {};
  const database = new Map(pids.map((pid) => [pid, cpuMs(pid)]));
  return { tables: Number(tables), log: Number(log), database, server: cpuMs(server.pid) };
}

async function round(bench: Bench, url: string): Promise<Record<'start' | 'step' | 'uncached', Cost>> {
  const server = await HttpServer.start(bench.folder(), { STEPCHART_DATABASE_URL: url });
  const observer = new pg.Client(url);
  await observer.connect();
  async function costOf(timer: Timer): Promise<Cost> {
    const before = await readCounters(server, observer);
    const ms = median(await repeat(timer, COUNT));
    const after = await readCounters(server, observer);
    const spent = [...after.database].map(([pid, total]) => Math.max(0, total - (before.database.get(pid) ?? 0)));
    return {
      ms,
      serverMs: (after.server - before.server) / COUNT,
      databaseMs: spent.reduce((sum, each) => sum + each, 0) / COUNT,
      tableBytes: (after.tables - before.tables) / COUNT,
      logBytes: (after.log - before.log) / COUNT,
    };
  }

  const first = await startRun(server);
  // V8's compiling would otherwise be much of the CPU time, and a server that runs all day has it behind it.
  await repeat(first.step, COUNT);
  const step = await costOf(first.step);
  const runs: (typeof first)[] = [];
  const start = await costOf(async () => (await timed(async () => runs.push(await startRun(server))))[0]);
  const uncached = await costOf(() => (runs.shift() as typeof first).step());
  await Promise.all([server.stop(), observer.end()]);
  return { start, step, uncached };
}

export async function http(bench: Bench): Promise<Findings> {
  if (!existsSync('/proc/self/stat')) return skipped('A step over HTTP', "CPU time is read from Linux's /proc");
  const rounds = await withPostgres((newDatabase) => bench.rounds(3, async () => round(bench, await newDatabase())));
  function rowsOf(measure: string, call: keyof (typeof rounds)[number]): Row[] {
    const of = (figure: keyof Cost): number[] => rounds.map((each) => each[call][figure]);
    return [
      figureRow(measure, of('ms'), 'ms'),
      figureRow('… CPU time in the server', of('serverMs'), 'ms'),
      figureRow('… CPU time in the database', of('databaseMs'), 'ms'),
      figureRow('… tables and indexes', of('tableBytes'), 'bytes'),
      figureRow('… write-ahead log', of('logBytes'), 'bytes'),
    ];
  }
  return {
    rows: [
      ...rowsOf('A step over HTTP, on PostgreSQL', 'step'),
      ...rowsOf('A step of a run that the server has not cached', 'uncached'),
      ...rowsOf('The start of a run', 'start'),
    ],
  };
}
