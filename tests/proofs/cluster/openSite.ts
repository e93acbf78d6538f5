import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Catalog } from '../../../src/programs/Catalog.js';
import { packageFolder } from '../../../src/project/installation.js';
import { findProject } from '../../../src/project/Project.js';
import { loadDueWork } from '../../../src/runs/waiting/loadDueWork.js';
import { liftTimeLimit } from '../../support/liftTimeLimit.js';
import { openStore } from './openStore.js';

/**
 * A project with the programs of one suite, and a database: on a PostgreSQL server if given its URL.
 * Both are slow to make, so scenarios take turns on them.
 */
export async function openSite(suite, serverUrl = undefined) {
  const postgres = serverUrl && (await import('../../support/postgresServer.js'));
  const databaseUrl = serverUrl && (await postgres.createDatabase(serverUrl));
  const restoreTimeLimit = liftTimeLimit();
  // In memory where possible, since every commit waits for the disk.
  const root = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'stepchart-'));
  const programs = join(packageFolder, 'tests', 'proofs', suite, 'programs');
  const project = findProject({
    project: root,
    env: { HOME: root, AGENT_SEQUENCER_PROGRAMS_DIR: programs, STEPCHART_DATABASE_URL: databaseUrl },
  });
  mkdirSync(dirname(project.settingsFile), { recursive: true });
  writeFileSync(project.settingsFile, JSON.stringify({ checks: { test: [process.execPath, '--version'] } }));

  // Building and loading take real time, which scripted time would not wait for.
  await loadDueWork();
  const catalog = new Catalog(project.programFolders);
  const { problems } = await catalog.over([programs]).list();
  if (problems.length > 0) throw new Error(JSON.stringify(problems));

  const tables = await openStore(project);
  return {
    project,
    catalog,
    ...tables,
    async close() {
      restoreTimeLimit();
      await tables.close();
      if (databaseUrl) await postgres.dropDatabase(databaseUrl);
      rmSync(root, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}
