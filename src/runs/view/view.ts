import { pendingEffects, resultSchemaOf, type Work } from '../../engine/pendingWork.js';
import type { Outcome, RunState } from '../../engine/RunState.js';
import type { ApprovalInput } from '../../steps/approval.js';
import type { InstructionInput, InstructionOptions, Progress } from '../../steps/instruction.js';
import { isoTime } from '../../values/isoTime.js';
import type { Json } from '../../values/json.js';
import type { CoreService } from '../CoreService.js';
import { openOfKind, type Run, type Status, standingOf } from '../Run.js';
import { writeViewFile } from '../runFolder.js';
import { adviceOn, hindranceOf, whereaboutsOf } from './advice.js';
import { type UnattendedView, unattendedView } from './unattendedView.js';

export interface InstructionYield {
  readonly kind: 'instruction';
  readonly step_no: number;
  readonly text: string;
  readonly expect_schema: Json;
  readonly on_invalid: 'retry' | 'abort';
  readonly timeout_minutes: number | null;
  readonly agent?: string;
  readonly validation_error?: string;
}

type Yield =
  | InstructionYield
  | ({ readonly step_no: number } & (
      | { readonly kind: 'waiting'; readonly text: string }
      | { readonly kind: 'done'; readonly summary: Json }
      | { readonly kind: 'abort'; readonly reason: string }
      | { readonly kind: 'error'; readonly type: string; readonly message: string }
    ));

export type OpenApproval = { readonly type: 'approval'; readonly step_no: number } & ApprovalInput;

export type Awaited =
  | OpenApproval
  | { readonly type: 'effect'; readonly kind: string; readonly state: string; readonly since: string }
  | { readonly type: 'timer'; readonly due_at: string }
  | { readonly type: 'event'; readonly event: string; readonly data_schema: Json };

/** What an agent or a person is shown of a run. It never holds the machine's context. */
export interface View {
  readonly full_view?: string;
  readonly instance_id: string;
  readonly program: string;
  readonly state: Status;
  readonly step_no: number;
  readonly last_yield: Yield;
  readonly yielded_at: string;
  readonly progress_hint?: Progress;
  readonly also_pending?: readonly InstructionYield[];
  readonly pending_total?: number;
  readonly waiting_for?: readonly Awaited[];
  readonly closed?: true;
  readonly headless_approvals?: true;
  /** Set when the run began in the sandbox. */
  readonly sandbox?: true;
  readonly unattended?: UnattendedView;
  readonly notice?: string;
}

const MOST_ALSO_PENDING = 10;
/** Clients cut replies that are longer than this. */
const LONG_VIEW = 10_000;

export function viewOf(service: CoreService, run: Run): View {
  const { project, remote } = service;
  const { program, state, closed, settings, unattended, workspace } = run.snapshot;
  const { status, stepNo, yieldedAt } = standingOf(run.snapshot);
  const instructions = openOfKind(state, 'instruction');
  const [first, ...others] = instructions.slice(0, 1 + MOST_ALSO_PENDING);
  const awaited = awaitedBy(state);
  const hindrance = hindranceOf(service, run);
  const shown = (message: string): string => remote?.hide(message, workspace) ?? message;
  const idleYield = (): Yield =>
    state.outcome
      ? endYield(state.outcome, stepNo, shown)
      : { kind: 'waiting', step_no: stepNo, text: hindrance ?? adviceOn(service, run.id, awaited) };
  const view: View = {
    instance_id: run.id,
    program: program.name,
    state: status,
    step_no: stepNo,
    last_yield: first ? instructionYield(first) : idleYield(),
    yielded_at: yieldedAt,
    progress_hint: (first?.node.input as InstructionInput | undefined)?.progress ?? undefined,
    ...(others.length > 0 && { also_pending: others.map(instructionYield), pending_total: instructions.length }),
    waiting_for: awaited.length > 0 ? awaited : undefined,
    closed: closed || undefined,
    headless_approvals: settings.headlessApprovals || undefined,
    sandbox: settings.sandbox && true,
    unattended: unattended && unattendedView(unattended, state, shown),
    notice:
      [run.notice && shown(run.notice), hindrance ?? whereaboutsOf(service, run)].filter(Boolean).join(' ') ||
      undefined,
  };
  if (remote || JSON.stringify(view).length <= LONG_VIEW) return view;
  return { full_view: writeViewFile(project, run.id, run.row.seq, view), ...view };
}

export function instructionYield({ node }: Work): InstructionYield {
  const input = node.input as unknown as InstructionInput;
  const options: InstructionOptions = node.options;
  return {
    kind: 'instruction',
    step_no: node.ticket.step ?? 0,
    text: input.text,
    expect_schema: resultSchemaOf(node),
    on_invalid: options.onInvalid ?? 'retry',
    timeout_minutes: options.timeoutMinutes ?? null,
    agent: input.agent ?? options.agent,
    validation_error: node.ticket.refusal,
  };
}

function endYield(outcome: Outcome, step_no: number, shown: (message: string) => string): Yield {
  if (outcome.status === 'completed') return { kind: 'done', step_no, summary: outcome.summary };
  if (outcome.status === 'aborted') return { kind: 'abort', step_no, reason: outcome.reason };
  return { kind: 'error', step_no, type: outcome.type, message: shown(outcome.message) };
}

export function openApprovals(state: RunState): OpenApproval[] {
  return openOfKind(state, 'approval').map(({ node: { ticket, input } }) => {
    const { text, choices } = input as unknown as ApprovalInput;
    return { type: 'approval', step_no: ticket.step ?? 0, text, choices: choices ?? undefined };
  });
}

function awaitedBy(state: RunState): Awaited[] {
  if (state.outcome) return [];
  const effects = pendingEffects(state);
  return [
    ...openApprovals(state),
    ...effects.map(
      ({ node: { kind, ticket } }): Awaited => ({
        type: 'effect',
        kind,
        state: ticket.state,
        since: isoTime(ticket.at),
      }),
    ),
    ...state.timers.map(({ due }): Awaited => ({ type: 'timer', due_at: isoTime(due) })),
    ...Object.entries(state.awaited).map(([event, data_schema]): Awaited => ({ type: 'event', event, data_schema })),
  ];
}
