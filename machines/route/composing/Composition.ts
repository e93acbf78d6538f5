import type { SchemaType } from 'stepchart';
import { listOf, words } from '../../shared/schemaParts.js';

const step = {
  type: 'object',
  properties: {
    title: words(60),
    role: {
      enum: ['analysis', 'work', 'review'],
      description:
        'By default analysis for the first stage, review for the last, and work for the rest and for a skill.',
    },
    skill: words(100),
    task: words(700),
    done_when: words(300),
  },
  required: ['title', 'task', 'done_when'],
} as const;

export const composition = {
  type: 'object',
  properties: {
    intent: { ...words(40), description: 'Such as audit, deploy, research, documentation or performance.' },
    scope: { enum: ['file', 'feature', 'service', 'codebase', 'several repositories'] },
    urgency: { enum: ['normal', 'time-sensitive', 'emergency'] },
    name: { ...words(50), description: 'For its file: a few English words, such as audit-licenses.' },
    description: { ...words(200), description: 'One line, for this kind of goal.' },
    steps: { ...listOf(step), minItems: 1, maxItems: 8 },
  },
  required: ['intent', 'scope', 'urgency', 'name', 'description', 'steps'],
} as const;

export type Draft = SchemaType<typeof composition>;
type DraftStep = SchemaType<typeof step>;

/** `source` is the file of its skill, which Stepchart finds. */
export type Step = DraftStep & { role: NonNullable<DraftStep['role']>; source?: string };
export type Composition = Omit<Draft, 'steps'> & { steps: Step[] };

export function withRoles({ steps, ...draft }: Draft): Composition {
  const roleAt = (index: number): Step['role'] =>
    index === 0 ? 'analysis' : index === steps.length - 1 ? 'review' : 'work';
  return { ...draft, steps: steps.map((step, index) => ({ role: step.skill ? 'work' : roleAt(index), ...step })) };
}

/** How often a step is done again when its output does not pass. */
export const RERUNS = 2;

export function changesFiles(steps: readonly Step[]): boolean {
  return steps.some(({ role }) => role === 'work');
}

/** What a step is told, wherever it runs. */
export function taskOf({ skill, source, task, done_when }: Step): string[] {
  const useSkill = `Follow the skill ${skill}. If your client does not offer it, read its instructions in ${source}.`;
  return [...(skill ? [useSkill] : []), `Do this: ${task}`, `Done when: ${done_when}`];
}

/** What the check of a step's output is told, wherever it runs. */
export function inspectionOf({ title, task, done_when }: Step): string[] {
  return [
    `Check the output of the stage "${title}". If you can, give this to a subagent that did not do it.`,
    `Its task: ${task}\nIt is done when: ${done_when}`,
    'Its report is a claim: look at the files or results that it names. It passes if that condition really holds, and the report has substance and builds on the earlier stages. Ask for no more than that. If it does not pass, say exactly what is missing.',
  ];
}
