import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { actorLogicOf, machinesWithin, statePath, statesOf, transitionsOf } from '../steps/chart.js';
import { actionsOf, resolveAction, resolveGuard } from '../steps/implementations.js';
import { requirementsOf } from '../steps/requirements.js';
import { getOwn } from '../values/json.js';
import { messageOf, quote } from '../values/text.js';

/** A mistake that keeps a program from loading. */
export class MachineMistake extends Error {
  constructor(
    readonly state: AnyStateNode,
    message: string,
    /** Where in the state it is written. */
    readonly at?: readonly string[],
  ) {
    super(message);
  }
}

/** Throws at a mistake that XState passes over, and that would have a run skip a step or a gate without a word. */
export function refuseMistakes(root: AnyStateMachine): void {
  for (const machine of machinesWithin(root)) {
    for (const state of statesOf(machine).values()) {
      try {
        requirementsOf(state);
      } catch (error) {
        throw new MachineMistake(state, messageOf(error));
      }
      const mistake =
        misplacedGate(state) ??
        lostHandler(state) ??
        uncalledStep(state) ??
        unknownDelay(state) ??
        guardThatAlwaysPasses(state);
      if (mistake) throw new MachineMistake(state, `State ${quote(statePath(state) || machine.id)} ${mistake}`);
    }
  }
}

function misplacedGate(state: AnyStateNode): string | undefined {
  const { config, meta, invoke } = state;
  const isOnPart = [...transitionsOf(state), ...invoke].some(
    (part) => 'meta' in part && part.meta?.requires !== undefined,
  );
  const isMisplaced = isOnPart || 'requires' in config || 'require' in config || meta?.require !== undefined;
  return isMisplaced
    ? 'has a gate that nothing would read. Write it as meta: { requires: [...] }, on the state that it guards.'
    : undefined;
}

function lostHandler({ config, invoke }: AnyStateNode): string | undefined {
  if ('onError' in config) return 'has an onError that nothing would read. Move it into `invoke`.';
  const key = invoke
    .flatMap(Object.keys)
    .find((name) => /^on_?(done|error)$/i.test(name) && !['onDone', 'onError'].includes(name));
  return key && `has ${quote(key)} in its invoke, which nothing would read. Write onDone or onError.`;
}

function uncalledStep({ invoke, machine }: AnyStateNode): string | undefined {
  const uncalled = invoke.find(({ src }) => typeof actorLogicOf(machine, String(src)) === 'function');
  return (
    uncalled &&
    `invokes ${quote(String(uncalled.src))}, which is a function. Call it, as in instruction(), or wrap it in effect({ run }).`
  );
}

/** An `after` is a delayed `raise` among the state's entry actions, so it is found with those written by hand. */
function unknownDelay(state: AnyStateNode): string | undefined {
  const { machine } = state;
  const unknown = actionsOf(state)
    .map((written) => resolveAction(machine, written)?.delay)
    .find((delay) => typeof delay === 'string' && getOwn(machine.implementations.delays, delay) === undefined);
  return unknown === undefined
    ? undefined
    : `waits for ${quote(String(unknown))}, which would pass at once. Give milliseconds, or a name from setup({ delays }).`;
}

function guardThatAlwaysPasses(state: AnyStateNode): string | undefined {
  const isAsync = (written: unknown, seen: readonly unknown[] = []): boolean => {
    const guard = resolveGuard(state.machine, written);
    if (!guard || seen.includes(guard)) return false;
    return (
      guard.constructor?.name === 'AsyncFunction' || !!guard.guards?.some((part) => isAsync(part, [...seen, guard]))
    );
  };
  for (const transition of transitionsOf(state)) {
    if ('cond' in transition) return 'has a `cond`, which XState 5 ignores. Rename it to `guard`.';
    if (isAsync(transition.guard))
      return 'has an async guard, which would always pass. Do the waiting in an effect(), and guard its onDone.';
  }
  return undefined;
}
