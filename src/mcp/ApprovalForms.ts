import { userName } from '../project/userName.js';
import { type Decision, decide } from '../runs/answer.js';
import type { Caller, Run } from '../runs/Run.js';
import type { Service } from '../runs/Service.js';
import { type OpenApproval, openApprovals } from '../runs/view/view.js';
import { settle } from '../runs/waiting/settle.js';
import { messageOf } from '../values/text.js';
import type { Form, ShowForm } from './Call.js';

interface Showing {
  readonly step: number;
  readonly controller: AbortController;
}

/** Asks the person at the client to decide approvals, through forms that the agent can neither see nor fill in. */
export class ApprovalForms {
  readonly #service: Service;
  /** One form at a time for each run. */
  readonly #showing = new Map<string, Showing>();
  readonly #dismissed = new Map<string, Set<number>>();

  constructor(service: Service) {
    this.#service = service;
  }

  /** Shows a form for the run's first open approval, and says whether one is on show. */
  show(run: Run, showForm: ShowForm, caller: Caller): boolean {
    const approvals = run.snapshot.closed ? [] : openApprovals(run.snapshot.state);
    const showing = this.#showing.get(run.id);
    if (showing && approvals.some(({ step_no }) => step_no === showing.step)) return true;
    showing?.controller.abort();
    this.#showing.delete(run.id);
    if (approvals.length === 0) this.forgetDismissals(run.id);

    const approval = approvals.find(({ step_no }) => !this.#dismissed.get(run.id)?.has(step_no));
    if (approval) void this.#ask(run, approval, showForm, caller);
    return approval !== undefined;
  }

  forgetDismissals(runId: string): void {
    this.#dismissed.delete(runId);
  }

  async #ask({ id, snapshot }: Run, approval: OpenApproval, showForm: ShowForm, { client }: Caller): Promise<void> {
    const showing = { step: approval.step_no, controller: new AbortController() };
    this.#showing.set(id, showing);
    let decided: Run | undefined;
    try {
      const decision = decisionIn(
        await showForm(formFor(snapshot.program.name, approval), showing.controller.signal),
        approval,
      );
      const caller = { channel: 'elicitation', client, user: userName() } as const;
      if (decision) decided = await decide(this.#service, id, showing.step, decision, caller);
    } catch (error) {
      this.#service.log(`The answer to step ${showing.step} of run ${id} was not taken: ${messageOf(error)}`);
    }
    if (this.#showing.get(id) === showing) this.#showing.delete(id);
    if (!decided) this.#dismissed.set(id, (this.#dismissed.get(id) ?? new Set<number>()).add(showing.step));
    // The call that showed the form may have been answered long ago, and then nothing else starts the effects.
    else await settle(this.#service, decided, { isBusy: () => false }).catch(() => {});
  }
}

function rejectionAmong(choices: readonly string[] = []): string {
  let label = 'reject';
  while (choices.includes(label)) label = `(${label})`;
  return label;
}

/** No option is the default, so that a form submitted unread approves nothing. */
function formFor(program: string, { text, choices }: OpenApproval): Form {
  return {
    message: `${program}: ${text}`,
    requestedSchema: {
      type: 'object',
      properties: {
        decision: { type: 'string', title: 'Decision', enum: [...(choices ?? ['approve']), rejectionAmong(choices)] },
        note: { type: 'string', title: 'Note' },
      },
      required: ['decision'],
    },
  };
}

/** Anything but one of the form's own options leaves the approval open. */
function decisionIn(
  answer: Readonly<Record<string, unknown>> | undefined,
  { choices }: OpenApproval,
): Decision | undefined {
  const signed = { by: userName(), note: typeof answer?.note === 'string' ? answer.note : '' };
  if (answer?.decision === rejectionAmong(choices)) return { ...signed, approved: false };
  if (!choices) return answer?.decision === 'approve' ? { ...signed, approved: true } : undefined;
  const choice = choices.find((candidate) => candidate === answer?.decision);
  return choice === undefined ? undefined : { ...signed, approved: true, choice };
}
