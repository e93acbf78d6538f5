import type { Command, Machines } from '../engine/Command.js';
import { Fault } from '../engine/Fault.js';
import { nestedBundles } from '../engine/pendingWork.js';
import type { RunState } from '../engine/RunState.js';
import type { KeptActors } from '../engine/reuse.js';
import { fail, type Stepped, step } from '../engine/step.js';
import type { Bundle } from '../programs/Bundle.js';
import { type LoadedBundle, openBundle } from '../programs/loadBundle.js';
import { placeIn } from '../programs/locateIn.js';
import { TimeLimitPassed, withTimeLimit } from '../programs/withTimeLimit.js';
import { messageOf } from '../values/text.js';
import type { Change } from './journal/entries.js';
import type { Keeper } from './Keeper.js';
import type { Caller, Snapshot } from './Run.js';
import type { RunCode } from './RunCode.js';
import { readBundle } from './readBundle.js';
import { beganOutside, isTrusted, NeedsMore } from './trust.js';

/** Works out what a command does to a run, on the program that the run is pinned to. It writes nothing. */
export async function applyCommand(
  keeper: Keeper,
  snapshot: Snapshot,
  command: Command,
  caller: Caller,
  pinning: readonly Bundle[] = [],
): Promise<Change> {
  // An effect whose outcome was refused would be done again and again.
  const mayRefuse = caller.channel !== 'effect' && beganOutside(snapshot);
  try {
    const machines = await machinesOf(keeper, snapshot, pinning);
    const now = keeper.clock.now();
    const stepped = machines.hasSandboxed
      ? await stepSandboxed(machines, snapshot.state, command, now)
      : stepInTime(machines, snapshot.state, command, now, keeper.keptActors);
    const { outcome } = stepped.state;
    if (mayRefuse && machines.hasSandboxed && outcome?.status === 'failed' && outcome.type !== 'StepError')
      throw new NeedsMore(outcome.message);
    return Object.assign(changeOf(snapshot, stepped, now), { event: { ...command }, caller, bundles: pinning });
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    if (mayRefuse) throw new NeedsMore(error.message);
    return { ...failureOn(keeper, snapshot, command, caller, error), bundles: pinning };
  }
}

/** The change that fails a run on a command. */
export function failureOn(keeper: Keeper, snapshot: Snapshot, command: Command, caller: Caller, fault: Fault): Change {
  return { ...changeOf(snapshot, fail(snapshot.state, fault), keeper.clock.now()), event: { ...command }, caller };
}

export function changeOf(
  snapshot: Snapshot,
  { state, transitions, refusal }: Stepped,
  now: number,
): Omit<Change, 'event' | 'caller'> {
  return { snapshot: Object.freeze({ ...snapshot, changedAt: now, state }), transitions, refusal };
}

export function stepInTime(
  machines: Machines,
  state: RunState,
  command: Command,
  now: number,
  kept?: KeptActors,
): Stepped {
  try {
    return withTimeLimit(() => step(machines, state, command, now, kept));
  } catch (error) {
    if (!(error instanceof TimeLimitPassed)) throw error;
    return fail(state, new Fault('Timeout', `${error.message} End the loop, or move slow work to an effect().`));
  }
}

/** Throws a Fault if the sandbox stops the program. */
export async function stepSandboxed(code: RunCode, state: RunState, command: Command, now: number): Promise<Stepped> {
  return (await import('../sandbox/stepInParts.js')).stepInParts(code, state, command, now);
}

/** The code of a run. `pinning` holds bundles that are not in the store yet. Throws a Fault if one cannot be loaded. */
export async function machinesOf(
  keeper: Keeper,
  snapshot: Snapshot,
  pinning: readonly Bundle[] = [],
): Promise<RunCode> {
  const bundles = new Map<string, LoadedBundle>();
  for (const hash of [snapshot.program.bundle, ...nestedBundles(snapshot.state), ...pinning.map(({ hash }) => hash)]) {
    const bundle = pinning.find((candidate) => candidate.hash === hash) ?? (await readBundle(keeper, hash));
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
