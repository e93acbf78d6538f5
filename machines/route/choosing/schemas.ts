import type { ParamsType, SchemaType } from 'stepchart';
import { nonBlank, string, strings, words } from '../../shared/schemaParts.js';

export const params = {
  type: 'object',
  properties: {
    goal: { ...nonBlank, description: 'What the user wants, in their own words.' },
    params: { type: 'object', default: {}, description: 'Params for the chosen program, if any are known.' },
  },
  required: ['goal'],
} as const;
export type Params = ParamsType<typeof params>;

export const NONE_OF_THESE = 'none of these';
export const AMBIGUOUS = 'ambiguous, ask the user';

export const choice = {
  type: 'object',
  properties: {
    program: string,
    reason: { ...words(600), description: 'One sentence, in the language of the goal.' },
    candidates: { ...strings, maxItems: 4 },
    has_settings: { type: 'boolean' },
    search: words(200),
  },
  required: ['program', 'reason'],
} as const;
export type Choice = SchemaType<typeof choice>;

export const filling = { type: 'object', properties: { params: { type: 'object' } }, required: ['params'] } as const;
