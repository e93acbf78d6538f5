import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { SqliteStore } from '../../../persistence/sqlite/SqliteStore.js';
import { Catalog } from '../../../src/programs/Catalog.js';
import { packageFolder } from '../../../src/project/installation.js';
import { findProject } from '../../../src/project/Project.js';
import { limits } from '../../../src/values/limits.js';

const TABLES = ['runs', 'journal', 'snapshots', 'bundles', 'run_bundles', 'effects', 'deletions'];

/** A project with the programs of one suite, and a database. Both are slow to make, so scenarios take turns on them. */
export async function openSite(suite) {
  // This limit goes by real time, which no scenario may depend on. Other tests of this process need it back.
  const { transitionMs } = limits;
  limits.transitionMs = 86_400_000;
  // In memory where possible, since every commit waits for the disk.
  const root = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'stepchart-'));
  const programs = join(packageFolder, 'tests', 'proofs', suite, 'programs');
  const project = findProject({ project: root, env: { HOME: root, AGENT_SEQUENCER_PROGRAMS_DIR: programs } });
  mkdirSync(dirname(project.settingsFile), { recursive: true });
  writeFileSync(project.settingsFile, JSON.stringify({ checks: { test: [process.execPath, '--version'] } }));

  // Building takes real time, which scripted time would not wait for.
  const catalog = new Catalog(project.programFolders);
  const { problems } = await catalog.over([programs]).list();
  if (problems.length > 0) throw new Error(JSON.stringify(problems));

  const store = new SqliteStore(join(project.stateFolder, 'stepchart.db'));
  await store.readRun('opens the database');
  const database = new Sqlite(store.file);
  return {
    project,
    catalog,
    store,
    effectRows: () => database.prepare('SELECT effect_id, attempts FROM effects').all(),
    clear: database.transaction(() => database.exec(TABLES.map((table) => `DELETE FROM ${table};`).join(''))),
    async close() {
      limits.transitionMs = transitionMs;
      database.close();
      await store.close();
      rmSync(root, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}
