import type { RunRow } from '../../../persistence/Store.js';
import { isoTime } from '../../values/isoTime.js';
import { currentProjectKey } from '../currentProjectKey.js';
import { deleteRun } from '../lifecycle.js';
import type { Caller } from '../Run.js';
import type { Service } from '../Service.js';

/** The ended runs that nothing has touched for `ageMs`. An open run is never among them, however old. */
export function prunable(service: Service, ageMs: number, { allProjects = false } = {}): Promise<RunRow[]> {
  const time = isoTime(Math.max(service.clock.now() - ageMs, 0));
  return service.store.listEndedBefore(time, allProjects ? undefined : currentProjectKey(service));
}

/** Deletes runs, and gives those that it did: one that has moved since it was listed is spared. */
export async function prune(service: Service, runs: readonly RunRow[], caller: Caller): Promise<RunRow[]> {
  const deleted: RunRow[] = [];
  for (const run of runs) if (await deleteRun(service, run, caller)) deleted.push(run);
  return deleted;
}
