import type { SchemaType } from 'stepchart';
import { isBlank } from '../plan/isPlaceholder.js';

export const reviewSchema = {
  type: 'object',
  properties: {
    criteria: {
      type: 'array',
      description: 'One entry for each acceptance criterion, in their order.',
      items: {
        type: 'object',
        properties: {
          met: { type: 'boolean', description: 'True only if you saw that it is met in full.' },
          evidence: { type: 'string', minLength: 1, description: 'What you saw, and in which file.' },
        },
        required: ['met', 'evidence'],
      },
    },
    hint: { type: 'string', description: 'If a criterion is not met: what to do next.' },
  },
  required: ['criteria'],
} as const;

export type Review = SchemaType<typeof reviewSchema>;

export function schemaFor({ length }: readonly string[]): object {
  const criteria = { ...reviewSchema.properties.criteria, minItems: length, maxItems: length };
  return { ...reviewSchema, properties: { ...reviewSchema.properties, criteria } };
}

/** The share of the criteria that are met with evidence, from 0 to 100 and rounded down. */
export function scoreOf(acceptance: readonly string[], { criteria }: Review): { score: number; unmet: string[] } {
  const unmet = acceptance.flatMap((criterion, index) => {
    const { met = false, evidence = '' } = criteria[index] ?? {};
    if (isBlank(evidence)) return `${criterion}: the review gave no evidence.`;
    return met ? [] : `${criterion}: ${evidence}`;
  });
  return { score: Math.floor((100 * (acceptance.length - unmet.length)) / acceptance.length), unmet };
}
