import { accessSync, constants, existsSync } from 'node:fs';
import { join } from 'node:path';
import { DATABASE_FILE } from '../../../persistence/Store.js';
import { askSqlite } from '../../../persistence/sqlite/askSqlite.js';
import type { Project } from '../../project/Project.js';
import { withoutSecrets } from '../../project/withoutSecrets.js';
import { storeOf } from '../../runs/Service.js';
import { count } from '../../values/count.js';
import { type Finding, failed, ok } from './Check.js';

const OLDEST_NODE = 20;

export function checkNode(): Finding[] {
  if (Number.parseInt(process.versions.node, 10) < OLDEST_NODE) throw new Error(`Node ${process.version} is too old.`);
  return [ok(`${process.version}, at ${process.execPath}`)];
}

export function checkAddon(): Finding[] {
  return [ok(`SQLite ${askSqlite(':memory:', 'SELECT sqlite_version()')} loads`)];
}

export async function checkStore(project: Project): Promise<Finding[]> {
  const store = storeOf(project);
  const runs = (await store.countRuns().finally(() => store.close())).reduce((sum, { count }) => sum + count, 0);
  if (project.databaseUrl) {
    // Scratch folders and long views are still kept on this machine.
    if (existsSync(project.stateFolder)) accessSync(project.stateFolder, constants.W_OK);
    return [
      ok(`${withoutSecrets(project.databaseUrl)} holds ${count(runs, 'run')}, and knows this host as ${project.host}`),
    ];
  }
  const file = join(project.stateFolder, DATABASE_FILE);
  for (const path of [project.stateFolder, file]) accessSync(path, constants.W_OK);
  const verdict = askSqlite(file, 'PRAGMA quick_check(1)');
  if (verdict === 'ok') return [ok(`${file} is sound, and holds ${count(Number(runs), 'run')}`)];
  return [
    failed(`${file} is damaged: ${verdict}`, 'Put a backup in its place, or move it away to begin with an empty one.'),
  ];
}
