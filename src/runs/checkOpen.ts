import { openStep } from '../engine/pendingWork.js';
import type { StepNode } from '../engine/RunState.js';
import { StepchartError } from '../values/StepchartError.js';
import type { CoreService } from './CoreService.js';
import { openOfKind, type Run } from './Run.js';
import { viewOf } from './view/view.js';

/** Throws unless a run can still be moved. */
export function checkOpen(service: CoreService, run: Run): void {
  const { closed, state } = run.snapshot;
  if (!closed && !state.outcome) return;
  const message = state.outcome
    ? `Run ${run.id} has ended as ${state.outcome.status}, and takes nothing more. Start a new run.`
    : `Run ${run.id} is closed. Resume it first (sequencer_resume, or stepchart resume ${run.id}).`;
  throw new StepchartError('TerminalError', message, { current: viewOf(service, run) });
}

/** Finds a step that must be open, over all the attempts of one update. */
export function openStepFinder(
  service: CoreService,
  step: number,
  kind: 'instruction' | 'approval',
): (run: Run) => StepNode {
  let wasOpen = false;
  return (run) => {
    const { state } = run.snapshot;
    // Whoever has only just lost the step, to a rival or a timer, is told so even if the run ended with that.
    const wasOvertaken = state.outcome && (wasOpen || state.outcome.withdrawn?.includes(step));
    if (!wasOvertaken) checkOpen(service, run);
    const node = openStep(state, step)?.node;
    if (node?.kind !== kind) throw outOfSync(service, run, step, kind, node);
    wasOpen = true;
    return node;
  };
}

function outOfSync(
  service: CoreService,
  run: Run,
  step: number,
  kind: 'instruction' | 'approval',
  found?: StepNode,
): StepchartError {
  const { state } = run.snapshot;
  const open = openOfKind(state, kind).map(({ node }) => node.ticket.step);
  const cause =
    found?.kind === 'approval'
      ? 'is an approval, which only a person can answer'
      : found
        ? 'is an instruction, not an approval'
        : step >= 1 && step <= state.lastStep
          ? 'is no longer open: it was answered, reissued or withdrawn'
          : 'has not been issued';
  const now = open.length > 0 ? `Open now: step ${open.slice(0, 11).join(', ')}.` : `No ${kind} is open.`;
  const message = `Step ${step} ${cause}. Nothing has changed. ${now} Go on from the current view.`;
  return new StepchartError('OutOfSync', message, { current: viewOf(service, run) });
}
