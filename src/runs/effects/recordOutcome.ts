import { Fault } from '../../engine/Fault.js';
import { pendingEffects } from '../../engine/pendingWork.js';
import { applyCommand, failureOn } from '../applyCommand.js';
import type { Run } from '../Run.js';
import type { Service } from '../Service.js';
import { isTooLarge, update } from '../update.js';
import type { Finished } from './carryOut.js';

/** Gives an effect's outcome to its run, unless the run no longer waits for it. */
export async function recordOutcome(service: Service, id: string, { command, pinning }: Finished): Promise<Run> {
  const caller = { channel: 'effect' } as const;
  const isAwaited = ({ snapshot }: Run): boolean =>
    !snapshot.closed && pendingEffects(snapshot.state).some(({ node }) => node.ticket.id === command.id);
  try {
    return await update(service, id, (run) =>
      isAwaited(run) ? applyCommand(service, run.snapshot, command, caller, pinning) : undefined,
    );
  } catch (error) {
    if (!isTooLarge(error)) throw error;
    const fault = new Fault('TooLarge', error.message);
    return update(service, id, (run) =>
      isAwaited(run) ? { ...failureOn(service, run.snapshot, command, caller, fault), bundles: pinning } : undefined,
    );
  }
}
