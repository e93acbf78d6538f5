import { messageOf } from '../values/text.js';
import { sleep } from './Clock.js';
import type { Run } from './Run.js';
import type { Service } from './Service.js';
import { touch } from './update.js';
import { addressesOf } from './workspace.js';

/** How soon a timer or a lapsed lease of another process is noticed. */
const POLL_MS = 500;
const DUE_RUNS_AT_ONCE = 1000;

/** Does one kind of leased work. */
export interface Attendant {
  /** The runs of this process's workspace that have such work free to take. */
  listUnclaimed(): Promise<string[]>;
  attend(run: Run): Promise<void>;
}

/** What a live server does between calls, until `signal` aborts: fires timers on time, and takes over lapsed work. */
export async function watch(
  service: Service,
  signal: AbortSignal,
  attendants: readonly Attendant[] = [service.effects],
): Promise<void> {
  const { clock, ledger } = service;
  let alarm = new AbortController();
  let wakeAt = 0;
  let reported = new Set<string>();
  const wakeForEarlierTimer = ({ row }: Run): void => {
    if (row.dueAt !== null && row.dueAt < wakeAt) alarm.abort();
  };
  ledger.on('commit', wakeForEarlierTimer);
  signal.addEventListener('abort', () => alarm.abort(), { once: true });

  while (!signal.aborted) {
    const now = clock.now();
    const problems = new Set<string>();
    alarm = new AbortController();
    wakeAt = now + POLL_MS;
    try {
      await attendAll(service, attendants, signal, problems);
      wakeAt = Math.min(wakeAt, (await service.store.nextDue(now)) ?? wakeAt);
    } catch (error) {
      problems.add(messageOf(error));
    }
    for (const problem of problems) if (!reported.has(problem) && !signal.aborted) service.log(problem);
    reported = problems;
    await sleep(clock, Math.min(Math.max(wakeAt - clock.now(), 0), POLL_MS), alarm.signal);
  }
  ledger.off('commit', wakeForEarlierTimer);
}

async function attendAll(
  service: Service,
  attendants: readonly Attendant[],
  signal: AbortSignal,
  problems: Set<string>,
): Promise<void> {
  const { store, project, clock } = service;
  const ids = await store.listDue(clock.now(), DUE_RUNS_AT_ONCE);
  for (const attendant of attendants) ids.push(...(await attendant.listUnclaimed()));
  for (const id of new Set(ids)) {
    if (signal.aborted) return;
    try {
      const run = await touch(service, id);
      if (addressesOf(project).includes(run.row.workspace))
        for (const attendant of attendants) await attendant.attend(run);
    } catch (error) {
      problems.add(`Run ${id}: ${messageOf(error)}`);
    }
    // The store's promises resolve at once, so without a pause a backlog would keep calls waiting.
    await sleep(clock, 0);
  }
}
