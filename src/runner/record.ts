import { StoreFailure } from '../../persistence/Store.js';
import { openStep } from '../engine/pendingWork.js';
import { reply } from '../runs/answer.js';
import type { CoreService } from '../runs/CoreService.js';
import type { Change, Usage } from '../runs/journal/entries.js';
import type { Caller, Run } from '../runs/Run.js';
import type { Setback, Spent } from '../runs/Unattended.js';
import { update } from '../runs/update.js';
import { StepchartError } from '../values/StepchartError.js';
import { messageOf } from '../values/text.js';
import type { Failure } from './agents/diagnose.js';
import type { Attempted } from './attempt.js';
import type { Errand } from './Errand.js';
import { addAmounts } from './measures.js';
import { setbackAfter } from './setbackAfter.js';
import { withUnattended } from './withUnattended.js';

/** Enough for a fresh agent to mend a result, and little enough to keep with the run. */
const KEPT_OF_REFUSED = 4000;

/** Journals an attempt, whatever came of it, with what it used. */
export async function record(service: CoreService, id: string, errand: Errand, attempted: Attempted): Promise<Run> {
  const { usage } = attempted;
  if (!('reply' in attempted)) return recordFailure(service, id, errand, attempted, usage);
  const given = attempted.reply;
  try {
    return await reply(service, id, errand.instruction.step_no, given, callerOf(errand), (change) => {
      if (change.refusal === undefined || !('result' in given)) return withAttempt(change, errand, usage);
      const refusal = { reason: 'refused', message: `Its result was refused: ${change.refusal}` } as const;
      const refused = JSON.stringify(given.result).slice(0, KEPT_OF_REFUSED);
      return withAttempt(change, errand, usage, {
        ...setbackAfter(errand.setback, refusal, service.clock.now()),
        refused,
      });
    });
  } catch (error) {
    if (error instanceof StoreFailure) throw error;
    return recordFailure(service, id, errand, failureOf(error), usage);
  }
}

/** Every answer that is not taken counts, or the step would be paid for again without end. */
function failureOf(error: unknown): Failure {
  const code = error instanceof StepchartError ? error.code : undefined;
  if (code === 'OutOfSync' || code === 'TerminalError')
    return { reason: 'cutOff', message: 'The run was closed before it had taken the answer.' };
  return { reason: code ? 'tooLarge' : 'crash', message: messageOf(error) };
}

function recordFailure(service: CoreService, id: string, errand: Errand, failure: Failure, usage: Usage): Promise<Run> {
  const step = errand.instruction.step_no;
  return update(service, id, ({ snapshot }) => {
    const isOpen = openStep(snapshot.state, step) !== undefined;
    const { reason, message }: Failure = isOpen
      ? failure
      : { reason: 'withdrawn', message: 'The step was withdrawn, or answered by another, meanwhile.' };
    const event = { type: 'attempt', step, state: errand.work.node.ticket.state, reason, message };
    const before = snapshot.unattended?.setbacks[errand.work.node.ticket.id];
    const setback = setbackAfter(before, { reason, message }, service.clock.now());
    return withAttempt({ event, caller: callerOf(errand), snapshot }, errand, usage, setback);
  });
}

function callerOf({ agent }: Errand): Caller {
  return { channel: 'runner', client: agent.name };
}

/** Adds an attempt to a change: what it used, and its setback if the step is still not done. */
function withAttempt(change: Change, { work }: Errand, usage: Usage, setback?: Setback): Change {
  const { unattended } = change.snapshot;
  if (!unattended) return { ...change, usage };
  const { type, reason } = change.event;
  const { id, state } = work.node.ticket;
  // An agent that never started has used nothing, which is not the same as an unknown amount.
  const hasStarted = reason !== 'missing';
  const spent = hasStarted ? plus(unattended.spent, usage, type !== 'attempt') : unattended.spent;
  const setbacks = { ...unattended.setbacks, ...(setback && { [id]: setback }) };
  const others = unattended.withdrawnIn.filter((other) => other !== state);
  const withdrawnIn = reason === 'withdrawn' ? [...others, state] : setback ? unattended.withdrawnIn : others;
  const snapshot = withUnattended(change.snapshot, { ...unattended, spent, setbacks, withdrawnIn });
  return { ...change, snapshot, usage: hasStarted ? usage : undefined };
}

function plus(spent: Spent, { input_tokens, output_tokens, cost_usd, cost_estimated }: Usage, isStep: boolean): Spent {
  return {
    steps: spent.steps + Number(isStep),
    tokens: spent.tokens + (input_tokens ?? 0) + (output_tokens ?? 0),
    cost: addAmounts(spent.cost, cost_usd),
    attempts: spent.attempts + 1,
    counted: spent.counted + Number((input_tokens ?? output_tokens) !== undefined),
    priced: spent.priced + Number(cost_usd !== undefined),
    estimated: spent.estimated || cost_estimated === true,
  };
}
