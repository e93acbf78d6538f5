import { offeredInstructions } from '../runs/effects/leasedWork.js';
import type { Stop, Unattended } from '../runs/Unattended.js';
import { limits, mebibytes } from '../values/limits.js';
import { StepchartError } from '../values/StepchartError.js';
import { type Errand, errandOf } from './Errand.js';
import { formatAmount, isReached, measuresIn, whyUnmetered } from './measures.js';
import type { UnattendedRun } from './UnattendedRun.js';

/** Rate limits, with their waits, come to about a quarter of an hour. */
const MOST_MISHAPS = 10;

/** Why no more agents may start on a run's open instructions, if anything forbids it. */
export function stopFor(run: UnattendedRun): Stop | undefined {
  const { unattended } = run.snapshot;
  try {
    return offeredInstructions(run.snapshot)
      .map((work) => errandOf(run, work))
      .map((errand) => stopAt(errand, unattended))
      .find(Boolean);
  } catch (error) {
    if (error instanceof StepchartError) return { reason: 'agent', message: error.message };
    throw error;
  }
}

function stopAt({ work, instruction, agent, setback }: Errand, unattended: Unattended): Stop | undefined {
  const reached = measuresIn(unattended.limits).find((measure) => isReached(unattended, measure));
  if (reached) {
    const message = `The limit of --max-${reached} is reached, with ${formatAmount(reached, unattended.spent[reached])} used.`;
    return { reason: 'limit', message };
  }
  const unmetered = whyUnmetered(agent, unattended.limits);
  if (unmetered) return { reason: 'unmetered', message: unmetered };
  const step = `The step in ${work.node.ticket.state}`;
  // No model reads that much, and a client may cut it without a word.
  if (Buffer.byteLength(instruction.text) > limits.agentPromptBytes) {
    const message = `${step} is past the limit of ${mebibytes(limits.agentPromptBytes)} for an agent. Have the program put the bulk in a file.`;
    return { reason: 'agent', message };
  }
  if (!setback?.last) return undefined;
  const { failures, mishaps, last } = setback;
  if (last.reason === 'missing' || last.reason === 'unavailable') return { reason: 'agent', message: last.message };
  // A step that bounds its own refusals must get to its `onError`.
  const isProgramsCount = last.reason === 'refused' && typeof work.node.options.maxAttempts === 'number';
  if (isProgramsCount || (failures < unattended.maxAttempts && mishaps < MOST_MISHAPS)) return undefined;
  return {
    reason: 'attempts',
    message: `${step} is not done, and attempt ${failures + mishaps} was its last. ${last.message}`,
  };
}
