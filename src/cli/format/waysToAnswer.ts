// The commands that are offered for what a run waits for.
import type { OpenApproval } from '../../runs/view/view.js';
import { shellWord } from '../../values/shellWord.js';

export function wayToReply(id: string, step: number): string {
  return `stepchart next ${id} --step ${step} --result '<JSON>', or --error '<TEXT>' if it cannot be done`;
}

export function wayToDecide(id: string, { step_no, choices }: OpenApproval): string {
  const step = `${id} --step ${step_no}`;
  return `stepchart approve ${step}${choices ? ' --choice <choice>' : ''}, or stepchart reject ${step}`;
}

export function wayToSend(id: string, event: string): string {
  return `stepchart send ${id} ${shellWord(event)}`;
}
