import type { ParamsType, SchemaType } from 'stepchart';
import { nonBlank } from '../shared/schemaParts.js';
import { finding, review } from '../shared/stages/findings.js';
import { reportFields, roundsParam } from '../shared/stages/schemas.js';

export const params = {
  type: 'object',
  properties: {
    goal: { ...nonBlank, description: 'What to write, for whom, and what it must cover.' },
    path: { type: 'string', minLength: 1, description: 'The file to write. Without it, the agent chooses.' },
    approve: { type: 'boolean', default: false, description: 'Whether a person must approve the reviewed draft.' },
    max_rounds: { ...roundsParam, description: 'The run is aborted if this many drafts are all sent back.' },
  },
  required: ['goal'],
} as const;

export const draft = {
  type: 'object',
  properties: {
    ...reportFields('What you wrote or changed, and your sources.'),
    path: { type: 'string', description: 'The file that holds it, relative to the project.' },
    text: { type: 'string', description: 'The whole draft, only if it is in no file.' },
  },
  required: ['summary'],
} as const;

/** A draft may be in no file. */
export const critique = {
  ...review,
  properties: {
    ...review.properties,
    findings: { type: 'array', items: { ...finding, required: ['severity', 'problem'] } },
  },
} as const;

export type Params = ParamsType<typeof params>;
export type Draft = SchemaType<typeof draft>;
export type Critique = SchemaType<typeof critique>;
