import type { Awaited, InstructionYield, View } from '../../runs/view/view.js';
import { plain } from '../../values/plain.js';
import { color } from '../output.js';
import { formatSpending } from './formatSpending.js';
import { paragraphs } from './paragraphs.js';
import { wayToDecide, wayToReply, wayToSend } from './waysToAnswer.js';

const statusColors: Readonly<Record<string, (text: string) => string>> = {
  awaiting_result: color.cyan,
  running: color.cyan,
  waiting: color.yellow,
  completed: color.green,
  aborted: color.yellow,
  failed: color.red,
};

export function paintStatus(status: string): string {
  return statusColors[status]?.(status) ?? status;
}

export function formatView(view: View): string {
  const { instance_id: id, progress_hint: progress, also_pending: others = [], pending_total: total = 1 } = view;
  const heading = [
    `${color.bold(plain(view.program))} ${id}`,
    paintStatus(view.state),
    view.closed && 'closed',
    progress && color.dim(plain(progress.label ?? `${progress.current}/${progress.of}`)),
    view.sandbox && color.dim('(sandbox)'),
    view.headless_approvals && color.yellow('(headlessApprovals: no terminal is needed to approve)'),
  ];
  const unlisted = total - 1 - others.length;
  return paragraphs([
    heading.filter(Boolean).join('  '),
    formatYield(view),
    ...others.map((instruction) => formatInstruction(id, instruction)),
    unlisted > 0 && `${unlisted} more instructions are open.`,
    view.waiting_for?.map((awaited) => formatAwaited(id, awaited)).join('\n'),
    formatUnattended(view),
    view.notice && color.yellow(plain(view.notice)),
  ]);
}

function formatUnattended({ instance_id: id, unattended }: View): string | undefined {
  if (!unattended) return undefined;
  const spending = hint(`Unattended, with ${plain(unattended.agent)}: ${formatSpending(unattended)}.`);
  if (!unattended.stopped) return spending;
  return `${spending}\n${color.yellow(`Stopped. ${plain(unattended.stopped.message)}`)}\nTo go on: stepchart run --resume ${id}`;
}

function formatYield({ instance_id: id, last_yield: last }: View): string | undefined {
  switch (last.kind) {
    case 'instruction':
      return formatInstruction(id, last);
    case 'done':
      return plain(JSON.stringify(last.summary, null, 2));
    case 'abort':
      return plain(last.reason);
    case 'error':
      return `${color.red(plain(last.type))}: ${plain(last.message)}\n${hint(`Fix the program, then: stepchart migrate ${id}`)}`;
    case 'waiting':
      // Its text is addressed to an agent; a person is better served by `waiting_for`.
      return undefined;
  }
}

function formatInstruction(
  id: string,
  { step_no, text, agent, expect_schema, validation_error }: InstructionYield,
): string {
  return [
    color.bold(`Step ${step_no}${agent ? `, for ${plain(agent)}` : ''}`),
    ...(validation_error ? [color.red(`The last result was refused: ${plain(validation_error)}`)] : []),
    plain(text),
    '',
    hint(`Schema: ${plain(JSON.stringify(expect_schema))}`),
    hint(`Answer: ${wayToReply(id, step_no)}`),
  ].join('\n');
}

function formatAwaited(id: string, awaited: Awaited): string {
  switch (awaited.type) {
    case 'approval': {
      const { step_no, text, choices } = awaited;
      return [
        color.bold(`Step ${step_no} needs a person`),
        plain(text),
        ...(choices ? [`Choices: ${plain(choices.join(', '))}`] : []),
        hint(`Answer: ${wayToDecide(id, awaited)}`),
      ].join('\n');
    }
    case 'effect':
      return `Waiting for the ${awaited.kind} in ${plain(awaited.state)}, since ${awaited.since}.`;
    case 'timer':
      return `A timer is due at ${awaited.due_at}.`;
    case 'event':
      return `Listening for ${plain(awaited.event)}. ${hint(`Send it: ${plain(wayToSend(id, awaited.event))}`)}`;
  }
}

function hint(text: string): string {
  return color.dim(text);
}
