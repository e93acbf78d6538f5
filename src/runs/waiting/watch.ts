import { once } from 'node:events';
import { isShared } from '../../../persistence/Store.js';
import { hasCode } from '../../values/StepchartError.js';
import { messageOf } from '../../values/text.js';
import { sleep } from '../Clock.js';
import type { Run } from '../Run.js';
import type { Service } from '../Service.js';
import { touch } from '../update.js';
import { addressesOf } from '../workspace.js';

/** How soon a timer or a lapsed lease of another process is noticed. */
const POLL_MS = 500;
const SHARED_POLL_MS = 1000;
/** While there are workers a timer is left to them for this long, so that not every process races for it. */
const WORKERS_TURN_MS = 2000;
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
  const watching = keepWatch(service, signal, attendants);
  // A round may be waiting out a lost connection, which must not hold up a process that was told to stop.
  await (isShared(service.store) && !signal.aborted ? Promise.race([watching, once(signal, 'abort')]) : watching);
}

async function keepWatch(service: Service, signal: AbortSignal, attendants: readonly Attendant[]): Promise<void> {
  const { clock, ledger, store } = service;
  const pollMs = isShared(store) ? SHARED_POLL_MS : POLL_MS;
  let delay = 0;
  let alarm = new AbortController();
  let wakeAt = 0;
  let reported = new Set<string>();
  const wakeForEarlierTimer = ({ row }: Run): void => {
    if (row.dueAt !== null && row.dueAt + delay < wakeAt) alarm.abort();
  };
  ledger.on('commit', wakeForEarlierTimer);
  signal.addEventListener('abort', () => alarm.abort(), { once: true });

  while (!signal.aborted) {
    const now = clock.now();
    const problems = new Set<string>();
    alarm = new AbortController();
    wakeAt = now + pollMs;
    try {
      if (isShared(store)) delay = (await store.hasWorker()) ? WORKERS_TURN_MS : 0;
      await attendAll(service, attendants, clock.now() - delay, signal, problems);
      const due = await store.nextDue(now - delay);
      if (due !== undefined) wakeAt = Math.min(wakeAt, due + delay);
    } catch (error) {
      problems.add(messageOf(error));
    }
    for (const problem of problems) if (!reported.has(problem) && !signal.aborted) service.log(problem);
    reported = problems;
    await sleep(clock, Math.min(Math.max(wakeAt - clock.now(), 0), pollMs), alarm.signal);
  }
  ledger.off('commit', wakeForEarlierTimer);
}

/** What a worker does, until `signal` aborts: it takes the store's jobs, if that has any, and watches for the rest. */
export async function serveAsWorker(
  service: Service,
  signal: AbortSignal,
  attendants: readonly Attendant[],
): Promise<void> {
  const { store, project } = service;
  const deliver = (id: string): Promise<void> =>
    attendRun(service, attendants, id).catch((error) => {
      const wasDeleted = hasCode(error, 'NotFound');
      if (!wasDeleted) throw error;
    });
  await Promise.all([
    isShared(store) && store.deliverJobs({ workspaces: addressesOf(project), deliver, signal }),
    watch(service, signal, attendants),
  ]);
}

async function attendAll(
  service: Service,
  attendants: readonly Attendant[],
  dueBy: number,
  signal: AbortSignal,
  problems: Set<string>,
): Promise<void> {
  const { store, clock } = service;
  const ids = await store.listDue(dueBy, DUE_RUNS_AT_ONCE);
  for (const attendant of attendants) ids.push(...(await attendant.listUnclaimed()));
  for (const id of new Set(ids)) {
    if (signal.aborted) return;
    try {
      await attendRun(service, attendants, id);
    } catch (error) {
      problems.add(`Run ${id}: ${messageOf(error)}`);
    }
    // The store's promises resolve at once, so without a pause a backlog would keep calls waiting.
    await sleep(clock, 0);
  }
}

async function attendRun(service: Service, attendants: readonly Attendant[], id: string): Promise<void> {
  const run = await touch(service, id);
  if (addressesOf(service.project).includes(run.row.workspace))
    for (const attendant of attendants) await attendant.attend(run);
}
