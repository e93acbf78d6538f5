import type { ParamsType, SchemaType } from 'stepchart';
import { lessonSchema } from 'stepchart/kit';
import { nonBlank, objectOf, string, strings } from '../shared/schemaParts.js';

export const params = {
  type: 'object',
  properties: {
    goal: { ...string, description: 'What to learn about from the conversation.' },
    from: {
      enum: ['auto', 'proposals', 'conversation'],
      default: 'auto',
      description: 'auto takes the proposals that wait, and the conversation too if there is a goal or none waits.',
    },
    only: {
      ...string,
      description: 'The id of one proposal, or of the run whose proposals to take. A prefix will do.',
    },
    max_lessons: {
      type: 'integer',
      minimum: 1,
      maximum: 20,
      default: 5,
      description: 'How many to weigh in this run.',
    },
  },
} as const;
export type Params = ParamsType<typeof params>;

export const extraction = {
  type: 'object',
  properties: { lessons: { type: 'array', items: lessonSchema, maxItems: 3 } },
  required: ['lessons'],
} as const;

export const judgement = {
  type: 'object',
  properties: {
    verdict: { enum: ['Save', 'Improve', 'Absorb', 'Drop'] },
    reason: { ...nonBlank, maxLength: 600 },
    place: { enum: ['project', 'global'], default: 'project' },
    form: { enum: ['lesson', 'skill', 'rule'], default: 'lesson' },
    rule: { ...string, maxLength: 300 },
    name: { ...nonBlank, maxLength: 50 },
    description: { ...nonBlank, maxLength: 130 },
    revised: lessonSchema,
    into: string,
    addition: { ...nonBlank, maxLength: 4000 },
  },
  required: ['verdict', 'reason'],
} as const;
export type Judgement = SchemaType<typeof judgement>;

/** Offers only the verdicts that are open, and asks for what cannot be taken from the lesson itself. */
export function judgementAmong(mayImprove: boolean, files: readonly string[], title: string): object {
  const { revised, into: _, addition, ...always } = judgement.properties;
  const mayAbsorb = files.length > 0;
  const when = (key: string, value: string, then: object) => ({
    if: { properties: { [key]: { const: value } }, required: [key] },
    then,
  });
  const rule = { ...string, pattern: '^(ALWAYS|NEVER) \\S' };
  return {
    ...judgement,
    properties: {
      ...always,
      verdict: { enum: ['Save', mayImprove && 'Improve', mayAbsorb && 'Absorb', 'Drop'].filter(Boolean) },
      ...(mayImprove && { revised }),
      ...(mayAbsorb && { into: { enum: files }, addition }),
    },
    allOf: [
      when('form', 'rule', { properties: { rule }, required: /^(always|never) \S/i.test(title) ? [] : ['rule'] }),
      ...(mayImprove ? [when('verdict', 'Improve', { required: ['revised'] })] : []),
    ],
  };
}

// The results of the effects, from which `check --explore` makes up its own.

export const proposals = {
  type: 'array',
  items: objectOf({ id: string, title: string, text: string, tags: strings, topic: string }),
};
export const overlaps = {
  type: 'array',
  items: objectOf({ kind: string, file: string, excerpt: string, editable: { type: 'boolean' } }),
};
export const planned = objectOf({ change: objectOf({ file: string, text: string }), preview: string });
