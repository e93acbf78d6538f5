import type { Command } from '../engine/Command.js';
import { openStep } from '../engine/pendingWork.js';
import type { StepNode } from '../engine/RunState.js';
import type { ApprovalInput } from '../steps/approval.js';
import { checkPayload } from '../values/checkPayload.js';
import type { Json } from '../values/json.js';
import { StepchartError } from '../values/StepchartError.js';
import { quote, quoteAll } from '../values/text.js';
import { applyCommand } from './applyCommand.js';
import type { CoreService } from './CoreService.js';
import { checkOpen, openStepFinder } from './checkOpen.js';
import type { Change } from './journal/entries.js';
import { type Caller, isOverdue, type Run } from './Run.js';
import { update } from './update.js';

export type Reply = { readonly result: Json } | { readonly error: string };

export interface Decision {
  readonly approved: boolean;
  readonly by: string;
  readonly note?: string;
  readonly choice?: string;
}

/** Takes an agent's reply to an instruction. `amend` may add to the change that records it. */
export async function reply(
  service: CoreService,
  id: string,
  step: number,
  given: Reply,
  caller: Caller,
  amend?: (change: Change) => Change,
): Promise<Run & { wasRefused: boolean }> {
  checkPayload('the result', 'result' in given ? given.result : given.error);
  const command: Command = 'result' in given ? { type: 'result', step, ...given } : { type: 'error', step, ...given };
  const stepIn = openStepFinder(service, step, 'instruction');
  const changeTo = async ({ snapshot }: Run): Promise<Change> => {
    const change = await applyCommand(service, snapshot, command, caller);
    return amend?.(change) ?? change;
  };

  // A read would cost as much as the commit, which fails anyway if the run has moved since it was last seen.
  const seen = service.ledger.lastSeen?.(id);
  const likely = seen && awaitsResult(seen, step, service.clock.now()) ? await changeTo(seen) : undefined;
  // Before a run ends it is read after all, to tell who loses a race for its last step from who comes after its end.
  const moved = seen && likely && !likely.snapshot.state.outcome && (await service.ledger.append(seen, likely));
  if (moved) return { ...moved, wasRefused: likely.refusal !== undefined };

  const { change, ...run } = await update(service, id, (current) => {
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
  service: CoreService,
  id: string,
  step: number,
  decision: Decision,
  caller: Caller,
): Promise<Run> {
  const { approved, by, note = '' } = decision;
  checkPayload('the note', note);
  const stepIn = openStepFinder(service, step, 'approval');
  return update(service, id, (run) => {
    const choice = checkedChoice(stepIn(run), decision);
    return applyCommand(service, run.snapshot, { type: 'approval', step, approved, by, note, choice }, caller);
  });
}

/** Sends a run an event that its program declares in `meta.events`. */
export async function send(
  service: CoreService,
  id: string,
  event: string,
  data: Json | undefined,
  caller: Caller,
): Promise<Run> {
  checkPayload("the event's data", data);
  const { change, ...run } = await update(service, id, (current) => {
    checkOpen(service, current);
    return applyCommand(service, current.snapshot, { type: 'event', event, data }, caller);
  });
  const wasTaken = change?.transitions?.length || run.snapshot.state.outcome;
  return wasTaken
    ? run
    : {
        ...run,
        notice: `No transition took the event ${quote(event)}. It is in the journal, and will not come again.`,
      };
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
