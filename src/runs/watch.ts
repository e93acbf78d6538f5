import { messageOf } from '../values/text.js';
import { sleep } from './Clock.js';
import type { Run } from './Run.js';
import type { Service } from './Service.js';
import { touch } from './update.js';

/** How soon a timer or a lapsed lease of another process is noticed. */
const POLL_MS = 500;
const DUE_RUNS_AT_ONCE = 1000;

/** What a live server does between calls, until `signal` aborts: fires timers on time, and takes over lapsed effects. */
export async function watch(service: Service, signal: AbortSignal): Promise<void> {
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
      await attendAll(service, signal, problems);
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

async function attendAll(service: Service, signal: AbortSignal, problems: Set<string>): Promise<void> {
  const { store, project, effects, clock } = service;
  const due = await store.listDue(clock.now(), DUE_RUNS_AT_ONCE);
  const unattended = await store.listUnattended(project.folder, effects.leases.window());
  for (const id of new Set([...due, ...unattended])) {
    if (signal.aborted) return;
    try {
      const run = await touch(service, id);
      if (run.snapshot.workspace === project.folder) await effects.attend(run);
    } catch (error) {
      problems.add(`Run ${id}: ${messageOf(error)}`);
    }
    // The store's promises resolve at once, so without a pause a backlog would keep calls waiting.
    await sleep(clock, 0);
  }
}
