import type { Copied } from '../../runs/copy/copyRuns.js';
import { plain } from '../../values/plain.js';
import { quote } from '../../values/text.js';
import { color } from '../output.js';

interface Report {
  readonly from: string;
  readonly to: string;
  readonly runs: readonly Copied[];
  readonly notice?: string;
}

const OUTCOMES = ['copied', 'extended', 'unchanged', 'skipped', 'refused'] as const;

export function formatCopy({ from, to, runs, notice }: Report): string {
  const counts = OUTCOMES.flatMap((outcome) => {
    const { length } = runs.filter((run) => run.outcome === outcome);
    return length > 0 ? `${length} ${outcome}` : [];
  });
  const remarks = runs.flatMap(({ instance_id, program, outcome, message }) => {
    const word = outcome === 'refused' ? color.red('Refused') : 'Skipped';
    return message ? `${word} ${plain(`${instance_id} of ${quote(program)}. ${message}`)}` : [];
  });
  const total = plain(`From ${from} to ${to}: ${counts.join(', ') || 'there are no runs'}.`);
  return [...remarks, total, ...(notice ? [notice] : [])].join('\n');
}
