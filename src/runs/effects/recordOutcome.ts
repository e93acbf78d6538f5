import { Fault } from '../../engine/Fault.js';
import { pendingEffects } from '../../engine/pendingWork.js';
import { hasCode } from '../../values/StepchartError.js';
import { applyCommand, failureOn } from '../applyCommand.js';
import type { CoreService } from '../CoreService.js';
import type { Run } from '../Run.js';
import { update } from '../update.js';
import type { Finished } from './carryOut.js';

/** Gives an effect's outcome to its run, unless the run no longer waits for it. */
export async function recordOutcome(service: CoreService, id: string, { command, pinning }: Finished): Promise<Run> {
  const caller = { channel: 'effect' } as const;
  const isAwaited = ({ snapshot }: Run): boolean =>
    !snapshot.closed && pendingEffects(snapshot.state).some(({ node }) => node.ticket.id === command.id);
  try {
    return await update(service, id, (run) =>
      isAwaited(run) ? applyCommand(service, run.snapshot, command, caller, pinning) : undefined,
    );
  } catch (error) {
    if (!hasCode(error, 'TooLarge')) throw error;
    const fault = new Fault('TooLarge', error.message);
    return update(service, id, (run) =>
      isAwaited(run) ? { ...failureOn(service, run.snapshot, command, caller, fault), bundles: pinning } : undefined,
    );
  }
}
