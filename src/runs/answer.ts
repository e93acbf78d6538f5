import type { Command } from '../engine/Command.js';
import { openStep } from '../engine/pendingWork.js';
import type { StepNode } from '../engine/RunState.js';
import type { ApprovalInput } from '../steps/approval.js';
import { checkPayload } from '../values/checkPayload.js';
import type { Json } from '../values/json.js';
import { StepchartError } from '../values/StepchartError.js';
import { quote, quoteAll } from '../values/text.js';
import { applyCommand } from './applyCommand.js';
import type { Change } from './journal/entries.js';
import type { Keeper } from './Keeper.js';
import { type Caller, isOverdue, openOfKind, type Run } from './Run.js';
import { update } from './update.js';
import { viewOf } from './view.js';

export type Reply = { readonly result: Json } | { readonly error: string };

export interface Decision {
  readonly approved: boolean;
  readonly by: string;
  readonly note?: string;
  readonly choice?: string;
}

/** Takes an agent's reply to an instruction. `amend` may add to the change that records it. */
export async function reply(
  keeper: Keeper,
  id: string,
  step: number,
  given: Reply,
  caller: Caller,
  amend?: (change: Change) => Change,
): Promise<Run & { wasRefused: boolean }> {
  checkPayload('the result', 'result' in given ? given.result : given.error);
  const command: Command = 'result' in given ? { type: 'result', step, ...given } : { type: 'error', step, ...given };
  const stepIn = finderOf(keeper, step, 'instruction');
  const changeTo = async ({ snapshot }: Run): Promise<Change> => {
    const change = await applyCommand(keeper, snapshot, command, caller);
    return amend?.(change) ?? change;
  };

  // A read would cost as much as the commit, which fails anyway if the run has moved since it was last seen.
  const seen = keeper.ledger.lastSeen?.(id);
  const likely = seen && awaitsResult(seen, step, keeper.clock.now()) ? await changeTo(seen) : undefined;
  // Before a run ends it is read after all, to tell who loses a race for its last step from who comes after its end.
  const moved = seen && likely && !likely.snapshot.state.outcome && (await keeper.ledger.append(seen, likely));
  if (moved) return { ...moved, wasRefused: likely.refusal !== undefined };

  const { change, ...run } = await update(keeper, id, (current) => {
    stepIn(current);
    return (current === seen && likely) || changeTo(current);
  });
  return { ...run, wasRefused: change?.refusal !== undefined };
}

function awaitsResult(run: Run, step: number, now: number): boolean {
  const { closed, state } = run.snapshot;
  return !closed && !isOverdue(run, now) && openStep(state, step)?.node.kind === 'instruction';
}

/** Takes a person's answer to an approval. The caller has made sure that it is a person's. */
export async function decide(
  keeper: Keeper,
  id: string,
  step: number,
  decision: Decision,
  caller: Caller,
): Promise<Run> {
  const { approved, by, note = '' } = decision;
  checkPayload('the note', note);
  const stepIn = finderOf(keeper, step, 'approval');
  return update(keeper, id, (run) => {
    const choice = checkedChoice(stepIn(run), decision);
    return applyCommand(keeper, run.snapshot, { type: 'approval', step, approved, by, note, choice }, caller);
  });
}

/** Sends a run an event that its program declares in `meta.events`. */
export async function send(
  keeper: Keeper,
  id: string,
  event: string,
  data: Json | undefined,
  caller: Caller,
): Promise<Run> {
  checkPayload("the event's data", data);
  const { change, ...run } = await update(keeper, id, (current) => {
    checkOpen(keeper, current);
    return applyCommand(keeper, current.snapshot, { type: 'event', event, data }, caller);
  });
  const wasTaken = change?.transitions?.length || run.snapshot.state.outcome;
  return wasTaken
    ? run
    : {
        ...run,
        notice: `No transition took the event ${quote(event)}. It is in the journal, and will not come again.`,
      };
}

/** Throws unless a run can still be moved. */
export function checkOpen(keeper: Keeper, run: Run): void {
  const { closed, state } = run.snapshot;
  if (!closed && !state.outcome) return;
  const message = state.outcome
    ? `Run ${run.id} has ended as ${state.outcome.status}, and takes nothing more. Start a new run.`
    : `Run ${run.id} is closed. Resume it first (sequencer_resume, or stepchart resume ${run.id}).`;
  throw new StepchartError('TerminalError', message, { current: viewOf(keeper, run) });
}

/** Finds a step that must be open, over all the attempts of one update. */
function finderOf(keeper: Keeper, step: number, kind: 'instruction' | 'approval'): (run: Run) => StepNode {
  let wasOpen = false;
  return (run) => {
    const { state } = run.snapshot;
    // Whoever has only just lost the step, to a rival or a timer, is told so even if the run ended with that.
    const wasOvertaken = state.outcome && (wasOpen || state.outcome.withdrawn?.includes(step));
    if (!wasOvertaken) checkOpen(keeper, run);
    const node = openStep(state, step)?.node;
    if (node?.kind !== kind) throw outOfSync(keeper, run, step, kind, node);
    wasOpen = true;
    return node;
  };
}

function outOfSync(
  keeper: Keeper,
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
  return new StepchartError('OutOfSync', message, { current: viewOf(keeper, run) });
}

function checkedChoice({ input }: StepNode, { approved, choice }: Decision): string | null {
  const { choices } = input as unknown as ApprovalInput;
  const refuse = (message: string): StepchartError => new StepchartError('InvalidArgument', message);
  if (!approved || !choices) {
    if (choice === undefined) return null;
    throw refuse(
      approved
        ? 'This approval has no choices. Leave the choice out.'
        : 'A rejection takes no choice. Approve to pick one.',
    );
  }
  if (choice !== undefined && choices.includes(choice)) return choice;
  throw refuse(`This approval needs one of these as its choice: ${quoteAll(choices)}.`);
}
