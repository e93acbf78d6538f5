import { Fault } from '../../engine/Fault.js';
import { nestedBundles } from '../../engine/pendingWork.js';
import type { Bundle } from '../../programs/Bundle.js';
import { type LoadedBundle, openBundle } from '../../programs/loadBundle.js';
import { placeIn } from '../../programs/locateIn.js';
import { messageOf } from '../../values/text.js';
import type { CoreService } from '../CoreService.js';
import type { Snapshot } from '../Run.js';
import type { RunCode } from './RunCode.js';
import { readBundle } from './readBundle.js';
import { isTrusted } from './trust.js';

/** The code of a run. `pinning` holds bundles that are not in the store yet. Throws a Fault if one cannot be loaded. */
export async function loadCode(
  service: CoreService,
  snapshot: Snapshot,
  pinning: readonly Bundle[] = [],
): Promise<RunCode> {
  const bundles = new Map<string, LoadedBundle>();
  for (const hash of [snapshot.program.bundle, ...nestedBundles(snapshot.state), ...pinning.map(({ hash }) => hash)]) {
    const bundle = pinning.find((candidate) => candidate.hash === hash) ?? (await readBundle(service, hash));
    try {
      bundles.set(hash, await openBundle(bundle, await isTrusted(snapshot, bundle)));
    } catch (error) {
      throw new Fault('RestoreFailed', `The pinned program threw while it was loaded again: ${messageOf(error)}`);
    }
  }
  return codeOf(bundles, snapshot.program.bundle);
}

function codeOf(bundles: ReadonlyMap<string, LoadedBundle>, own: string): RunCode {
  const all = [...bundles.values()];
  const bundle = (hash = own): LoadedBundle => bundles.get(hash) as LoadedBundle;
  return {
    root: bundle().machine,
    pinned: (hash) => bundle(hash).machine,
    locate: (error) => all.map((one) => placeIn(one, error)).find(Boolean),
    bundle,
    hasSandboxed: all.some(({ sandbox }) => sandbox),
  };
}
