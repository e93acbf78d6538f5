import { userName } from '../../project/userName.js';
import { decide } from '../../runs/answer.js';
import { checkOpen } from '../../runs/checkOpen.js';
import type { Run } from '../../runs/Run.js';
import { touch } from '../../runs/update.js';
import { openApprovals, viewOf } from '../../runs/view/view.js';
import { plain } from '../../values/plain.js';
import { StepchartError } from '../../values/StepchartError.js';
import type { Invocation } from '../Invocation.js';
import { color, print } from '../output.js';

interface DecideOptions {
  readonly step?: number;
  readonly choice?: string;
  readonly note?: string;
}

export async function decideStep(
  call: Invocation,
  id: string,
  verb: 'approve' | 'reject',
  options: DecideOptions,
): Promise<void> {
  const run = await touch(call.service, await call.idOf(id));
  const caller = call.person(run, verb);
  const { step = onlyApproval(call, run), choice, note } = options;
  const decided = await decide(
    call.service,
    run.id,
    step,
    { approved: verb === 'approve', by: userName(), choice, note },
    caller,
  );
  if (!call.json)
    print(`${color.bold(verb === 'approve' ? 'Approved' : 'Rejected')} step ${step}: ${gistOf(run, step)}\n`);
  await call.printRun(decided);
}

/** Enough of the question to show a person that they answered the one they meant. The whole may be a long plan. */
function gistOf({ snapshot }: Run, step: number): string {
  const text = openApprovals(snapshot.state).find(({ step_no }) => step_no === step)?.text ?? '';
  const [first = '', ...rest] = text.trim().split(/\r?\n/);
  return `${plain(first)}${rest.length > 0 ? ' …' : ''}`;
}

function onlyApproval({ service }: Invocation, run: Run): number {
  checkOpen(service, run);
  const steps = openApprovals(run.snapshot.state).map(({ step_no }) => step_no);
  if (steps.length > 1) {
    throw new StepchartError(
      'InvalidArgument',
      `Steps ${steps.join(', ')} all wait for a person. Read them with stepchart show ${run.id}, and name one with --step.`,
    );
  }
  if (steps[0] !== undefined) return steps[0];
  throw new StepchartError('OutOfSync', `No approval is open in this run. See what is with: stepchart show ${run.id}`, {
    current: viewOf(service, run),
  });
}
