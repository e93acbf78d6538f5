import { StoreFailure } from '../../../persistence/Store.js';
import type { Bundle } from '../../programs/Bundle.js';
import { loadedBundle } from '../../programs/loadBundle.js';
import { sha256 } from '../../values/sha256.js';
import type { CoreService } from '../CoreService.js';

export async function readBundle({ store }: CoreService, hash: string): Promise<Bundle> {
  const loaded = loadedBundle(hash);
  if (loaded) return loaded;
  const bundle = await store.readBundle(hash);
  if (bundle && sha256(bundle.code) === hash) return bundle;
  throw new StoreFailure(
    `The pinned program ${hash} ${bundle ? 'was changed in' : 'is missing from'} the database, so it is not run. ` +
      'Restore a backup, or start a new run.',
  );
}
