import { StoreFailure } from '../../persistence/Store.js';
import { openStep } from '../engine/pendingWork.js';
import { reply } from '../runs/answer.js';
import type { Change, Usage } from '../runs/journal/entries.js';
import type { Keeper } from '../runs/Keeper.js';
import type { Caller, Run } from '../runs/Run.js';
import type { Setback, Spent } from '../runs/Unattended.js';
import { update } from '../runs/update.js';
import { StepchartError } from '../values/StepchartError.js';
import { messageOf } from '../values/text.js';
import type { Failure } from './agents/diagnose.js';
import type { Attempted } from './attempt.js';
import type { Errand } from './Errand.js';
import { setbackAfter } from './setbackAfter.js';
import { withUnattended } from './withUnattended.js';

/** Enough for a fresh agent to mend a result, and little enough to keep with the run. */
const KEPT_OF_REFUSED = 4000;

/** Journals an attempt, whatever came of it, with what it used. */
export async function record(keeper: Keeper, id: string, errand: Errand, attempted: Attempted): Promise<Run> {
  const { usage } = attempted;
  if (!('reply' in attempted)) return recordFailure(keeper, id, errand, attempted, usage);
  const given = attempted.reply;
  try {
    return await reply(keeper, id, errand.instruction.step_no, given, callerOf(errand), (change) => {
      if (change.refusal === undefined || !('result' in given)) return accounted(change, errand, usage);
      const refusal = { reason: 'refused', message: `Its result was refused: ${change.refusal}` } as const;
      const refused = JSON.stringify(given.result).slice(0, KEPT_OF_REFUSED);
      return accounted(change, errand, usage, {
        ...setbackAfter(errand.setback, refusal, keeper.clock.now()),
        refused,
      });
    });
  } catch (error) {
    if (error instanceof StoreFailure) throw error;
    return recordFailure(keeper, id, errand, failureOf(error), usage);
  }
}

/** Every answer that is not taken counts, or the step would be paid for again without end. */
function failureOf(error: unknown): Failure {
  const code = error instanceof StepchartError ? error.code : undefined;
  if (code === 'OutOfSync' || code === 'TerminalError')
    return { reason: 'cutOff', message: 'The run was closed before it had taken the answer.' };
  return { reason: code ? 'tooLarge' : 'crash', message: messageOf(error) };
}

function recordFailure(keeper: Keeper, id: string, errand: Errand, failure: Failure, usage: Usage): Promise<Run> {
  const step = errand.instruction.step_no;
  return update(keeper, id, ({ snapshot }) => {
    const isOpen = openStep(snapshot.state, step) !== undefined;
    const { reason, message }: Failure = isOpen
      ? failure
      : { reason: 'withdrawn', message: 'The step was withdrawn, or answered by another, meanwhile.' };
    const event = { type: 'attempt', step, state: errand.work.node.ticket.state, reason, message };
    const before = snapshot.unattended?.setbacks[errand.work.node.ticket.id];
    const setback = setbackAfter(before, { reason, message }, keeper.clock.now());
    return accounted({ event, caller: callerOf(errand), snapshot }, errand, usage, setback);
  });
}

function callerOf({ agent }: Errand): Caller {
  return { channel: 'runner', client: agent.name };
}

function accounted(change: Change, { work }: Errand, usage: Usage, setback?: Setback): Change {
  const { unattended } = change.snapshot;
  if (!unattended) return { ...change, usage };
  const { type, reason } = change.event;
  // An agent that never started has used nothing, which is not the same as an unknown amount.
  const spent = reason === 'missing' ? unattended.spent : plus(unattended.spent, usage, type !== 'attempt');
  const setbacks = { ...unattended.setbacks, ...(setback && { [work.node.ticket.id]: setback }) };
  const { state } = work.node.ticket;
  const others = unattended.withdrawnIn.filter((other) => other !== state);
  const withdrawnIn = reason === 'withdrawn' ? [...others, state] : setback ? unattended.withdrawnIn : others;
  const snapshot = withUnattended(change.snapshot, { ...unattended, spent, setbacks, withdrawnIn });
  return { ...change, snapshot, usage: reason === 'missing' ? undefined : usage };
}

function plus(spent: Spent, { input_tokens, output_tokens, cost_usd, cost_estimated }: Usage, isStep: boolean): Spent {
  return {
    steps: spent.steps + Number(isStep),
    tokens: spent.tokens + (input_tokens ?? 0) + (output_tokens ?? 0),
    // Rounded, so that ten times $0.10 reaches a limit of $1.
    cost: Number((spent.cost + (cost_usd ?? 0)).toFixed(9)),
    attempts: spent.attempts + 1,
    counted: spent.counted + Number((input_tokens ?? output_tokens) !== undefined),
    priced: spent.priced + Number(cost_usd !== undefined),
    estimated: spent.estimated || cost_estimated === true,
  };
}
