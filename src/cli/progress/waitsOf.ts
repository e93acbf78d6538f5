import { pendingWork } from '../../engine/pendingWork.js';
import { stopFor } from '../../runner/stopFor.js';
import { isServed } from '../../runner/UnattendedRun.js';
import type { Run } from '../../runs/Run.js';
import { openApprovals } from '../../runs/view/view.js';
import { isoTime } from '../../values/isoTime.js';
import { quote } from '../../values/text.js';
import { wayToDecide, wayToSend } from '../format/waysToAnswer.js';

/** What a run waits for that no agent is working on, and what a person can do about it. */
export function waitsOf(run: Run, asksApprovals = false): string[] {
  if (!isServed(run)) return [];
  const { id } = run;
  const { state, unattended } = run.snapshot;
  const approvals = openApprovals(state).map(
    (approval) =>
      `step ${approval.step_no} waits for a person: ${quote(approval.text)} In a terminal: ${wayToDecide(id, approval)}`,
  );
  const retries = pendingWork(state).flatMap(({ node: { ticket } }) => {
    const waitMs = unattended.setbacks[ticket.id]?.last?.waitMs;
    return waitMs && !stopFor(run) ? `step ${ticket.step} ${ticket.state}: trying again in ${waitMs / 1000} s` : [];
  });
  if (pendingWork(state).length > 0) return [...(asksApprovals ? [] : approvals), ...retries];
  const waits = [
    ...state.timers.slice(0, 1).map(({ due }) => `waiting for a timer, due at ${isoTime(due)}`),
    ...Object.keys(state.awaited).map((event) => `waiting for an event: ${wayToSend(id, event)}`),
  ];
  return waits.length > 0
    ? waits
    : [`the chart shows no way on from here. To put the run aside: stepchart close ${id}`];
}
