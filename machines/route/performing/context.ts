import { lessonsOf } from '../../shared/stages/Dossier.js';
import { clip } from '../../shared/text.js';
import { summaryOf } from '../../shared/work/summaryOf.js';
import { newWork, type Work } from '../../shared/work/Work.js';
import { changesFiles, RERUNS, type Step } from '../composing/Composition.js';

export interface Input {
  goal: string;
  steps: Step[];
}

export interface Context extends Work {
  readonly composed: Step[];
  /** What each check of the step in hand found missing. */
  readonly shortfalls: string[];
}

export function initialContext({ goal, steps }: Input): Context {
  const work = newWork({ goal, approve_plan: false, max_rounds: RERUNS });
  return { ...work, steps: steps.map(({ title }) => title), composed: steps, shortfalls: [] };
}

export function stepOf({ composed, step }: Context): Step {
  return composed[step] ?? { title: '', role: 'analysis', task: '', done_when: '' };
}

export function shortfallOf(context: Context): string {
  return `The output of "${stepOf(context).title}" did not pass its check ${RERUNS + 1} times: ${context.shortfalls.at(-1)}`;
}

/** Work gets its verdict from the evidence. What only reads has none to earn, but can fail. */
export function resultOf({ context }: { context: Context }) {
  const { composed, dossier, findings, shortfalls } = context;
  const obstacle =
    shortfalls.length > RERUNS ? { kind: 'implementation' as const, reason: shortfallOf(context) } : context.obstacle;
  if (changesFiles(composed)) return summaryOf({ context: { ...context, obstacle } });
  return {
    ...(obstacle && { verdict: 'FAIL', failure_kind: obstacle.kind, reason: obstacle.reason }),
    reports: dossier.notes.map(({ stage, text }) => ({ stage, text: clip(text, 3000) })),
    findings,
    lessons: lessonsOf(dossier),
  };
}
