import { Fault } from '../../engine/Fault.js';
import type { Outcome } from '../../engine/RunState.js';
import { withoutItems } from '../../steps/itemIds.js';
import { isRecord } from '../../values/json.js';
import type { ExploredFault } from './Report.js';
import type { Passage } from './watch.js';

/** A fault without the way to it. `key` is the same for all sightings of one fault. */
export type Sighting = Omit<ExploredFault, 'sequence'> & { readonly key: string; readonly type: string };

export const GIVEN_UP = 'The step could not be done.';
const kinds: Readonly<Record<string, ExploredFault['kind']>> = { Stalled: 'stall', RequirementNotMet: 'gate' };
/** What JavaScript throws for a mistake in code. */
const CODE_ERRORS = ['TypeError', 'ReferenceError', 'RangeError', 'SyntaxError'];
/** Of a nested program's failure only the message is left. These are the endings that a step's error gives it. */
const STEP_FAILURE =
  /could not be done\.$|exited with code|" ended as \w+\.$|Rejected by |No valid result in |Program ".*" aborted: /;

/** The fault that failed a run, or undefined if that was a step's error which the program chose not to handle. */
export function faultOf(outcome: Outcome | undefined, error: unknown, where: string): Sighting | undefined {
  if (outcome?.status !== 'failed' || isByDesign(error)) return undefined;
  const { type, message } = outcome;
  const named = error instanceof Fault ? /[Ss]tate ("(?:[^"\\]|\\.)*")/.exec(message)?.[1] : undefined;
  return sighting(type, named ? JSON.parse(named) : where, message);
}

/** A mistake in a child machine's code is a fault even if an `onError` above it takes it for a failed step. */
export function swallowedFault(passages: readonly Passage[], whereAt: (index: number) => string): Sighting | undefined {
  const index = passages.findIndex(
    ({ event: { type, error } }) =>
      type.startsWith('xstate.error.actor.') &&
      isRecord(error) &&
      'stack' in error &&
      CODE_ERRORS.includes(`${error.name}`),
  );
  const error: Error | undefined = passages[index]?.event.error;
  return error && sighting(error.name, whereAt(index), error.message);
}

export function sighting(type: string, state: string, message: string): Sighting {
  const kind = kinds[type] ?? 'throw';
  const place = /\([^()]+:\d+\)/.exec(message)?.[0];
  const key = [type, withoutItems(state).replace(/\/x:\d+/g, ''), place].join();
  return { kind, type, state, key, message: kind === 'throw' ? `${type}: ${message}` : message };
}

function isByDesign(error: unknown): boolean {
  if (!isRecord(error) || 'stack' in error || error.reason === undefined) return false;
  if (error.reason === 'failed') return STEP_FAILURE.test(`${error.message}`);
  if (error.reason === 'notStarted') return error.code !== 'InvalidParams' && error.code !== undefined;
  return error.reason !== 'invalidResult';
}
