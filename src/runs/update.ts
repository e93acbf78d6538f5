import type { Command } from '../engine/Command.js';
import { Fault } from '../engine/Fault.js';
import { limits } from '../values/limits.js';
import { StepchartError } from '../values/StepchartError.js';
import { applyCommand, failureOn } from './applyCommand.js';
import type { Change } from './journal/entries.js';
import type { Keeper } from './Keeper.js';
import type { Run } from './Run.js';

/**
 * The one way to change a run: read it, decide, and commit if nobody else has, else read it and decide again.
 * No lock is held while `decide` runs a program's code. It returns undefined to leave the run as it is.
 */
export async function update(
  keeper: Keeper,
  id: string,
  decide: (run: Run) => Promise<Change | undefined> | Change | undefined,
): Promise<Run> {
  for (;;) {
    const run = await touch(keeper, id);
    const change = await decide(run);
    const next = change ? await keeper.ledger.append(run, change) : run;
    if (next) return next;
  }
}

/** Loads a run, having fired its overdue timers, each once and in the order in which they were due. */
export async function touch(keeper: Keeper, id: string): Promise<Run> {
  const now = keeper.clock.now();
  let run = await keeper.ledger.load(id);
  const { serial } = run.snapshot.state;
  let instant = 0;
  // Had the clock gone back since `now` was read, every timer set after that would look overdue.
  while (isOverdue(run, Math.min(now, keeper.clock.now()))) {
    const command = { type: 'timer', id: run.snapshot.state.timers[0]?.id ?? 0 } as const;
    // A timer that is due although it was set during this very loop has no delay, and may be one of an endless chain.
    if (command.id > serial) instant++;
    const fired =
      instant > limits.instantTimers
        ? await failOn(keeper, run, command, endlessTimers())
        : await fire(keeper, run, command);
    run = fired ?? (await keeper.ledger.load(id));
  }
  return run;
}

export function isOverdue({ snapshot: { closed, state } }: Run, now: number): boolean {
  return !closed && !state.outcome && (state.timers[0]?.due ?? Number.POSITIVE_INFINITY) <= now;
}

async function fire(keeper: Keeper, run: Run, command: Command): Promise<Run | undefined> {
  try {
    return await keeper.ledger.append(run, await applyCommand(keeper, run.snapshot, command, { channel: 'timer' }));
  } catch (error) {
    if (!isTooLarge(error)) throw error;
    return failOn(keeper, run, command, new Fault('TooLarge', error.message));
  }
}

/** A timer has no caller to whom it could be refused, so it fails the run instead. */
function failOn(keeper: Keeper, run: Run, command: Command, fault: Fault): Promise<Run | undefined> {
  return keeper.ledger.append(run, failureOn(keeper, run.snapshot, command, { channel: 'timer' }, fault));
}

export function isTooLarge(error: unknown): error is StepchartError {
  return error instanceof StepchartError && error.code === 'TooLarge';
}

function endlessTimers(): Fault {
  return new Fault(
    'Runaway',
    `More than ${limits.instantTimers} timers with no delay fired in a row. Give the loop a delay or an end.`,
  );
}
