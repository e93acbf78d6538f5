import { pendingEffects } from '../../engine/pendingWork.js';
import { offeredInstructions } from '../effects/leasedWork.js';
import type { Run } from '../Run.js';
import { type Standpoint, whereIs } from '../workspace.js';

/** Says where a run's effects and unattended steps wait, if it has any and that is not on this host. */
export function whereWorkWaits({ id, snapshot }: Run, from: Standpoint): string | undefined {
  const { state, closed, unattended, workspace, host } = snapshot;
  const hasWork =
    pendingEffects(state).length > 0 || (!unattended?.stopped && offeredInstructions(snapshot).length > 0);
  if (!hasWork || closed || whereIs(snapshot, from) !== 'elsewhere') return undefined;
  return (
    `The run's work is done in ${workspace} on ${host === undefined ? 'a host that has that folder' : `the host ${host}`}, ` +
    `not on this one. If nothing serves it there, run there: stepchart worker. To move it, run in another folder: stepchart resume ${id} --here`
  );
}
