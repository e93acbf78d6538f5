import type { Command } from '../../engine/Command.js';
import { Fault } from '../../engine/Fault.js';
import { limits } from '../../values/limits.js';
import { hasCode } from '../../values/StepchartError.js';
import { applyCommand, failureOn } from '../applyCommand.js';
import type { CoreService } from '../CoreService.js';
import { isOverdue, type Run } from '../Run.js';

/** Fires the timers that are overdue at `now`, each once and in the order in which they were due. */
export async function fireTimers(service: CoreService, overdue: Run, now: number): Promise<Run> {
  let run = overdue;
  const { serial } = run.snapshot.state;
  let instant = 0;
  // Had the clock gone back since `now` was read, every timer set after that would look overdue.
  while (isOverdue(run, Math.min(now, service.clock.now()))) {
    const command = { type: 'timer', id: run.snapshot.state.timers[0]?.id ?? 0 } as const;
    // A timer that is due although it was set during this very loop has no delay, and may be one of an endless chain.
    if (command.id > serial) instant++;
    const fired =
      instant > limits.instantTimers
        ? await failOn(service, run, command, endlessTimers())
        : await fire(service, run, command);
    run = fired ?? (await service.ledger.load(run.id));
  }
  return run;
}

async function fire(service: CoreService, run: Run, command: Command): Promise<Run | undefined> {
  try {
    return await service.ledger.append(run, await applyCommand(service, run.snapshot, command, { channel: 'timer' }));
  } catch (error) {
    if (!hasCode(error, 'TooLarge')) throw error;
    return failOn(service, run, command, new Fault('TooLarge', error.message));
  }
}

/** A timer has no caller to whom it could be refused, so it fails the run instead. */
function failOn(service: CoreService, run: Run, command: Command, fault: Fault): Promise<Run | undefined> {
  return service.ledger.append(run, failureOn(service, run.snapshot, command, { channel: 'timer' }, fault));
}

function endlessTimers(): Fault {
  return new Fault(
    'Runaway',
    `More than ${limits.instantTimers} timers with no delay fired in a row. Give the loop a delay or an end.`,
  );
}
