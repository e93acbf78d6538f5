import { pendingWork } from '../engine/pendingWork.js';
import { type Run, standingOf } from '../runs/Run.js';
import type { Service } from '../runs/Service.js';
import { isRunning, type Patience } from '../runs/waiting/settle.js';
import type { ApprovalForms } from './ApprovalForms.js';
import type { Call } from './Call.js';

const EFFECT_WAIT_MS = 20_000;
/** Clients give up on a call after 60 seconds. A form outlives the call that showed it. */
const FORM_WAIT_MS = 50_000;
/** Proxies give up on a silent answer after a minute, and a cancellation may reach another replica. */
const REMOTE_WAIT_MS = 50_000;
const PROGRESS_MS = 1000;

/** How long a tool call waits before it answers: until the agent has something to do, within the client's limits. */
export function patienceOf(
  service: Service,
  touched: Run,
  call: Call,
  forms: ApprovalForms,
  waitSeconds?: number,
): Required<Patience> {
  const began = performance.now();
  const longestMs = call.visit ? REMOTE_WAIT_MS : Number.POSITIVE_INFINITY;
  const askedMs = waitSeconds === undefined ? undefined : Math.min(waitSeconds * 1000, longestMs);
  let effectsUntil = askedMs ?? EFFECT_WAIT_MS;
  let reportedAt = 0;

  function isBusy(run: Run): boolean {
    const elapsed = performance.now() - began;
    const isFormOpen = call.showForm !== undefined && forms.show(run, call.showForm, call.caller);
    const { status } = standingOf(run.snapshot);
    if (run.snapshot.closed || (status !== 'running' && status !== 'waiting')) return false;
    if (isFormOpen) {
      effectsUntil = askedMs ?? Math.min(elapsed + EFFECT_WAIT_MS, FORM_WAIT_MS);
      return elapsed < (askedMs ?? FORM_WAIT_MS);
    }
    if (status === 'running') return isRunning(service, run) && elapsed < effectsUntil;
    const hasNews =
      standingOf(touched.snapshot).status === 'running' ||
      run.snapshot.state.lastStep > touched.snapshot.state.lastStep;
    return askedMs !== undefined && elapsed < askedMs && !hasNews;
  }

  function onWait({ snapshot }: Run): void {
    const elapsed = performance.now() - began;
    if (elapsed - reportedAt < PROGRESS_MS) return;
    reportedAt = elapsed;
    const steps = pendingWork(snapshot.state)
      .slice(0, 3)
      .map(({ node }) => `the ${node.kind} in ${node.ticket.state}`);
    call.onProgress?.(Math.floor(elapsed / 1000), `Waiting for ${steps.join(', ') || 'a timer or an event'}`);
  }

  return { isBusy, onWait };
}
