import type { ParamsType, SchemaType } from 'stepchart';
import { nonBlank } from '../shared/schemaParts.js';
import { reportFields } from '../shared/stages/schemas.js';

export const params = {
  type: 'object',
  properties: {
    goal: {
      ...nonBlank,
      description: 'What to review, such as a branch, a commit or some files, and what matters most.',
    },
    base: { type: 'string', description: 'The branch or commit to compare with. Without it, the default branch.' },
  },
  required: ['goal'],
} as const;

export const conclusion = {
  type: 'object',
  properties: {
    ...reportFields('For the author: whether it is ready, and what to do first.'),
    dismissed: {
      type: 'array',
      items: {
        type: 'object',
        properties: { number: { type: 'integer', minimum: 1 }, reason: { type: 'string', minLength: 1 } },
        required: ['number', 'reason'],
      },
    },
  },
  required: ['summary'],
} as const;

export type Params = ParamsType<typeof params>;
export type Conclusion = SchemaType<typeof conclusion>;
