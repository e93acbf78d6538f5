import { lessonSchema } from 'stepchart/kit';

/** What every stage's result has: a report for the later stages, and room for a lesson. */
export function reportFields<const TDescription extends string>(description: TDescription) {
  return {
    summary: { type: 'string', minLength: 1, description },
    lesson: { ...lessonSchema, description: 'Only if something surprised you that would save a later run time.' },
  } as const;
}

export const report = {
  type: 'object',
  properties: reportFields('All that later stages will know of this one. Brief and concrete: paths, names, facts.'),
  required: ['summary'],
} as const;

export const roundsParam = { type: 'integer', minimum: 1, maximum: 10, default: 3 } as const;
