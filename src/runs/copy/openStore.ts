import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { DATABASE_FILE, type Store, StoreFailure } from '../../../persistence/Store.js';
import { SqliteStore } from '../../../persistence/sqlite/SqliteStore.js';
import { isFolder } from '../../project/isFolder.js';
import type { Project } from '../../project/Project.js';
import { withoutSecrets } from '../../project/withoutSecrets.js';
import { StepchartError } from '../../values/StepchartError.js';
import { storeOf } from '../Service.js';

export interface NamedStore {
  readonly store: Store;
  /** Holds no password. */
  readonly name: string;
}

type Option = '--from' | '--to';

/** Whatever may be a way to a database, however badly written, is never taken for a file's name, or shown. */
const LOOKS_REMOTE = /^\s*postgres(?:ql)?:|:\/\/|:[^\\].*@|\bpassword\s*=/is;

/** The store that an option names, or else the project's own. A source must exist. */
export async function openStore(project: Project, option: Option, given: string | undefined): Promise<NamedStore> {
  const url = given === undefined ? project.databaseUrl : LOOKS_REMOTE.test(given) ? given : undefined;
  if (url !== undefined) return { store: await connect(project, url, given && option), name: withoutSecrets(url) };

  const path = resolve(given ?? project.stateFolder);
  const isFile = given !== undefined && (existsSync(path) ? !isFolder(path) : /\.(?:db|sqlite3?)$/i.test(path));
  const file = isFile ? path : join(path, DATABASE_FILE);
  if (option === '--from' && !existsSync(file))
    throw new StepchartError('InvalidArgument', `There is no ${file} to copy from. Name the source with --from.`);
  return { store: new SqliteStore(file), name: existsSync(file) ? realpathSync(file) : file };
}

async function connect({ stateFolder }: Project, databaseUrl: string, option = ''): Promise<Store> {
  let store: Store | undefined;
  try {
    store = storeOf({ stateFolder, databaseUrl });
    await store.readRun('');
    return store;
  } catch (error) {
    await store?.close();
    if (!option || !(error instanceof StoreFailure)) throw error;
    // The store's messages speak of the variable that usually holds its URL.
    const message = error.message.replaceAll('STEPCHART_DATABASE_URL', option).replace(/ Unset it .*/, '');
    throw new StoreFailure(message);
  }
}
