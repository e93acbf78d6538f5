import { fork } from '../../runs/repair/fork.js';
import { migrate } from '../../runs/repair/migrate.js';
import { viewOf } from '../../runs/view/view.js';
import { formatView } from '../format/formatView.js';
import type { Invocation } from '../Invocation.js';
import type { Pair } from '../parseOptions.js';

export async function forkRun(call: Invocation, id: string, step: number): Promise<void> {
  await call.printRun(await fork(call.service, await call.idOf(id), step, call.caller));
}

export async function migrateRun(
  call: Invocation,
  id: string,
  { dryRun, map = [] }: { dryRun?: boolean; map?: Pair[] },
): Promise<void> {
  const { service } = call;
  const run = await service.ledger.load(await call.idOf(id));
  // A dry run changes nothing, so an agent may use it to see whether its edit would do.
  const caller = dryRun ? call.caller : call.person(run, 'migrate');
  const migrated = await migrate(service, run.id, { dryRun, map: Object.fromEntries(map) }, caller);
  if (dryRun) call.print(viewOf(service, migrated), formatView);
  else await call.printRun(migrated);
}
