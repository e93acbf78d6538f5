import type { Command, Machines } from '../engine/Command.js';
import { Fault } from '../engine/Fault.js';
import type { RunState } from '../engine/RunState.js';
import { fail, type Stepped, step } from '../engine/step.js';
import type { Bundle } from '../programs/Bundle.js';
import { TimeLimitPassed, withTimeLimit } from '../programs/withTimeLimit.js';
import type { CoreService } from './CoreService.js';
import type { Change } from './journal/entries.js';
import { loadCode } from './pinned/loadCode.js';
import type { RunCode } from './pinned/RunCode.js';
import { beganOutside, NeedsMore } from './pinned/trust.js';
import type { Caller, Snapshot } from './Run.js';

/** Works out what a command does to a run, on the program that the run is pinned to. It writes nothing. */
export async function applyCommand(
  service: CoreService,
  snapshot: Snapshot,
  command: Command,
  caller: Caller,
  pinning: readonly Bundle[] = [],
): Promise<Change> {
  // An effect whose outcome was refused would be done again and again.
  const mayRefuse = caller.channel !== 'effect' && beganOutside(snapshot);
  try {
    const machines = await loadCode(service, snapshot, pinning);
    const now = service.clock.now();
    const stepped = machines.hasSandboxed
      ? await stepSandboxed(machines, snapshot.state, command, now)
      : await stepOn(service, machines, snapshot.state, command, now);
    const { outcome } = stepped.state;
    if (mayRefuse && machines.hasSandboxed && outcome?.status === 'failed' && outcome.type !== 'StepError')
      throw new NeedsMore(outcome.message);
    return Object.assign(changeOf(snapshot, stepped, now), { event: { ...command }, caller, bundles: pinning });
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    if (mayRefuse) throw new NeedsMore(error.message);
    return { ...failureOn(service, snapshot, command, caller, error), bundles: pinning };
  }
}

/** The change that fails a run on a command. */
export function failureOn(
  service: CoreService,
  snapshot: Snapshot,
  command: Command,
  caller: Caller,
  fault: Fault,
): Change {
  return { ...changeOf(snapshot, fail(snapshot.state, fault), service.clock.now()), event: { ...command }, caller };
}

export function changeOf(
  snapshot: Snapshot,
  { state, transitions, refusal }: Stepped,
  now: number,
): Omit<Change, 'event' | 'caller'> {
  return { snapshot: Object.freeze({ ...snapshot, changedAt: now, state }), transitions, refusal };
}

export function stepInTime(machines: Machines, state: RunState, command: Command, now: number): Stepped {
  try {
    return withTimeLimit(() => step(machines, state, command, now));
  } catch (error) {
    return timedOut(state, error);
  }
}

/** `stepInTime`, with what a service has for saving time. */
async function stepOn(
  { keptActors, timeLimit }: CoreService,
  machines: Machines,
  state: RunState,
  command: Command,
  now: number,
): Promise<Stepped> {
  const task = (): Stepped => step(machines, state, command, now, keptActors);
  try {
    return await (timeLimit ? timeLimit.run(task) : withTimeLimit(task));
  } catch (error) {
    return timedOut(state, error);
  }
}

function timedOut(state: RunState, error: unknown): Stepped {
  if (!(error instanceof TimeLimitPassed)) throw error;
  return fail(state, new Fault('Timeout', `${error.message} End the loop, or move slow work to an effect().`));
}

/** Throws a Fault if the sandbox stops the program. */
export async function stepSandboxed(code: RunCode, state: RunState, command: Command, now: number): Promise<Stepped> {
  return (await import('../sandbox/stepInParts.js')).stepInParts(code, state, command, now);
}
