import { cpSync, existsSync } from 'node:fs';
import { nestedBundles } from '../../engine/pendingWork.js';
import { dueTime } from '../../engine/TimerQueue.js';
import { deepFreeze } from '../../values/json.js';
import { StepchartError } from '../../values/StepchartError.js';
import type { Detail } from '../journal/entries.js';
import { journalRows } from '../journal/readJournal.js';
import { readBundle } from '../pinned/readBundle.js';
import type { Caller, Run } from '../Run.js';
import { scratchFolder } from '../runFolder.js';
import type { Service } from '../Service.js';
import { movedTo, whereIs } from '../workspace.js';

/** Starts a new run from the moment at which another issued a step. The other is left as it is. */
export async function fork(service: Service, id: string, step: number, caller: Caller): Promise<Run> {
  const { ledger, store, clock, project } = service;
  const source = await ledger.load(id);
  let firstStep: number | undefined;
  for await (const { seq, hash, detail } of journalRows(store, id, source.row.seq)) {
    const steps = ((JSON.parse(detail) as Detail).opened ?? []).flatMap((opened) => opened.step ?? []);
    firstStep ??= steps[0];
    if (!steps.includes(step)) continue;

    // A fork is its maker's to drive: no worker may take it up unasked.
    const { unattended: _, ...then } = await ledger.snapshotAt(id, seq);
    const now = clock.now();
    // Each timer gets the time that it had left.
    const timers = then.state.timers.map((timer) => ({ ...timer, due: dueTime(now, timer.due - then.changedAt) }));
    const moved = { ...movedTo(then, source.snapshot), project: source.snapshot.project };
    const state = { ...then.state, timers };
    const run = await ledger.create({
      event: { type: 'fork', from: id, at: step, seq, hash, bundle: then.program.bundle },
      caller,
      snapshot: deepFreeze({ ...moved, closed: false, startedAt: now, changedAt: now, state }),
      bundles: await Promise.all(
        [then.program.bundle, ...nestedBundles(state)].map((bundle) => readBundle(service, bundle)),
      ),
    });
    const scratch = scratchFolder(project, id);
    if (existsSync(scratch)) cpSync(scratch, scratchFolder(project, run.id), { recursive: true });
    else if (whereIs(source.snapshot, project) === 'elsewhere')
      return { ...run, notice: `The fork's scratch folder is empty. To copy it, fork on the host of the workspace.` };
    return run;
  }
  const steps = firstStep ? `Its steps are ${firstStep} to ${source.snapshot.state.lastStep}.` : 'It has issued none.';
  throw new StepchartError('InvalidArgument', `Run ${id} has no step ${step}. ${steps}`);
}
