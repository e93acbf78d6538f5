import { StoreFailure } from '../../persistence/Store.js';
import type { Command, Machines } from '../engine/Command.js';
import { Fault } from '../engine/Fault.js';
import { nestedBundles } from '../engine/pendingWork.js';
import type { RunState } from '../engine/RunState.js';
import { fail, type Restored, type Stepped, step } from '../engine/step.js';
import { type Bundle, sha256 } from '../programs/Bundle.js';
import { type LoadedBundle, loadBundle, loadedBundle, locateIn } from '../programs/loadBundle.js';
import { TimeLimitPassed, withTimeLimit } from '../programs/withTimeLimit.js';
import { messageOf } from '../values/text.js';
import type { Change } from './journal/entries.js';
import type { Keeper } from './Keeper.js';
import type { Caller, Snapshot } from './Run.js';

/** Works out what a command does to a run, on the program that the run is pinned to. It writes nothing. */
export async function applyCommand(
  keeper: Keeper,
  snapshot: Snapshot,
  command: Command,
  caller: Caller,
  pinning: readonly Bundle[] = [],
): Promise<Change> {
  try {
    const machines = await machinesOf(keeper, snapshot, pinning);
    const now = keeper.clock.now();
    const stepped = stepInTime(machines, snapshot.state, command, now, keeper.lookahead?.take(snapshot.state));
    return { ...changeOf(snapshot, stepped, now), event: { ...command }, caller, bundles: pinning };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { ...failureOn(keeper, snapshot, command, caller, error), bundles: pinning };
  }
}

/** The change that fails a run on a command. */
export function failureOn(keeper: Keeper, snapshot: Snapshot, command: Command, caller: Caller, fault: Fault): Change {
  return { ...changeOf(snapshot, fail(snapshot.state, fault), keeper.clock.now()), event: { ...command }, caller };
}

export function changeOf(
  snapshot: Snapshot,
  { state, ...report }: Stepped,
  now: number,
): Omit<Change, 'event' | 'caller'> {
  return { snapshot: Object.freeze({ ...snapshot, changedAt: now, state }), ...report };
}

export function stepInTime(
  machines: Machines,
  state: RunState,
  command: Command,
  now: number,
  restored?: Restored,
): Stepped {
  try {
    return withTimeLimit(() => step(machines, state, command, now, restored));
  } catch (error) {
    if (!(error instanceof TimeLimitPassed)) throw error;
    return fail(state, new Fault('Timeout', `${error.message} End the loop, or move slow work to an effect().`));
  }
}

/** The code of a run. `pinning` holds bundles that are not in the store yet. Throws a Fault if one cannot be loaded. */
export async function machinesOf(
  keeper: Keeper,
  snapshot: Snapshot,
  pinning: readonly Bundle[] = [],
): Promise<Machines> {
  const bundles = new Map<string, LoadedBundle>();
  for (const hash of [snapshot.program.bundle, ...nestedBundles(snapshot.state), ...pinning.map(({ hash }) => hash)]) {
    const bundle = pinning.find((candidate) => candidate.hash === hash) ?? (await readBundle(keeper, hash));
    try {
      bundles.set(hash, loadBundle(bundle));
    } catch (error) {
      throw new Fault('RestoreFailed', `The pinned program threw while it was loaded again: ${messageOf(error)}`);
    }
  }
  const pinned = (hash: string): Machines['root'] => (bundles.get(hash) as LoadedBundle).machine;
  const locate = (error: unknown): string | undefined => {
    const place = [...bundles.values()].map((bundle) => locateIn(bundle, error)).find(Boolean);
    return place && `${place.file}:${place.line}`;
  };
  return { root: pinned(snapshot.program.bundle), pinned, locate };
}

export async function readBundle({ store }: Keeper, hash: string): Promise<Bundle> {
  const loaded = loadedBundle(hash);
  if (loaded) return loaded;
  const bundle = await store.readBundle(hash);
  if (bundle && sha256(bundle.code) === hash) return bundle;
  throw new StoreFailure(
    `The pinned program ${hash} ${bundle ? 'was changed in' : 'is missing from'} the database, so it is not run. ` +
      'Restore a backup, or start a new run.',
  );
}
