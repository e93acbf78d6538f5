import { flag, listOf, words } from '../../shared/schemaParts.js';
import { report, reportFields } from '../../shared/stages/schemas.js';
import type { Task } from '../../shared/stages/Task.js';
import { changesFiles, inspectionOf, taskOf } from '../composing/Composition.js';
import { type Context, stepOf } from './context.js';

export const review = {
  ...report,
  properties: { ...report.properties, problems: { ...listOf(words(1000)), maxItems: 30 } },
  required: ['summary', 'problems'],
} as const;

export const inspection = {
  type: 'object',
  properties: { passed: flag, ...reportFields('What you looked at, or what is missing.') },
  required: ['passed', 'summary'],
} as const;

export function stepTask({ context }: { context: Context }): Task {
  const { dossier, composed, shortfalls } = context;
  const step = stepOf(context);
  const isWork = step.role === 'work';
  const checks = Object.values(context.commands).map((command) => `\`${command}\``);
  const problems = changesFiles(composed.slice(0, context.step))
    ? 'As problems, list each way in which the work falls short of the goal, with where and why: they go back to be fixed. None is a good outcome.'
    : 'As problems, list what you found wrong, if anything, with where and why.';
  return {
    dossier,
    stage: `${step.title} (${context.step + 1} of ${composed.length})`,
    changesFiles: isWork,
    paragraphs: [
      shortfalls.length > 0
        ? `The last attempt did not pass its check: ${shortfalls.at(-1)}\n${isWork ? 'First look at what it left, and do nothing twice. ' : ''}Report on the whole stage again. If a later run should know the cause, give it as lesson.`
        : '',
      ...taskOf(step),
      isWork && checks.length > 0 ? `After the last stage Stepchart itself runs ${checks.join(', ')}.` : '',
      step.role === 'review' ? problems : '',
    ],
  };
}

export function inspectTask({ context }: { context: Context }): Task {
  const step = stepOf(context);
  return { dossier: context.dossier, stage: `Check: ${step.title}`, paragraphs: inspectionOf(step) };
}
