import { LRUCache } from 'lru-cache';
import type { Store } from '../../../persistence/Store.js';
import { entriesOf } from '../../runs/journal/readJournal.js';
import type { Remote } from '../../runs/remote/Remote.js';
import type { Service } from '../../runs/Service.js';
import { workspaceAt } from '../../runs/workspace.js';
import type { Settings } from '../../steps/Host.js';
import type { Masker } from './Masker.js';
import { RunSecrets, type Window } from './RunSecrets.js';
import { maskerBy, todaysSettings } from './todaysSettings.js';
import { withoutPaths } from './withoutPaths.js';

export type Reader = Pick<Service, 'project' | 'store' | 'ledger'> & { readonly remote?: Remote };

/** A page asks for windows after each change of any run, and a run may hold megabytes. */
const kept = new WeakMap<Store, LRUCache<string, RunSecrets>>();

/**
 * The masker for a run: by its pinned settings, and by today's, so that a new pattern covers old runs.
 * It knows the secrets of the whole journal. Given a window, it reads only what those entries are likely to repeat:
 * the start, the window with some entries before it, and the context at its start and now.
 */
export async function maskerOfRun(reader: Reader, id: string, window?: Window): Promise<Masker> {
  const { ledger, store } = reader;
  // The entries of a damaged journal can still be read, and are then needed most.
  const { row, snapshot } = await ledger
    .load(id)
    .catch(async () => ({ row: await ledger.readRow(id), snapshot: undefined }));
  const today = todaysSettings(reader.project, row.workspace);
  const pinned = snapshot ? [snapshot.settings] : [];
  const runs = kept.get(store) ?? new LRUCache<string, RunSecrets>({ max: 200, ttl: 10 * 60_000 });
  kept.set(store, runs);

  const key = JSON.stringify([id, pinned, today]);
  const known = (): RunSecrets | undefined => {
    const secrets = window && runs.get(key);
    // A pattern that took too long may only have met a busy machine, so it gets another try.
    return secrets?.masker.problem && 'settings' in today ? undefined : secrets;
  };
  if (!known()) {
    for await (const { event } of entriesOf(store, id, 0, 1))
      if (event.settings) pinned.push(event.settings as Settings);
  }
  // Another request may have come first meanwhile.
  const secrets = known() ?? new RunSecrets(reader, id, maskerBy(today, pinned));
  if (window) runs.set(key, secrets);
  const masker = await secrets.learn(row.seq, snapshot, window);
  return reader.remote ? withoutPaths(masker, reader.remote, workspaceAt(row.workspace).workspace) : masker;
}
