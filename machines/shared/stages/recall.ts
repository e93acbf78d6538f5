import { effect } from 'stepchart';
import { recallLessons } from 'stepchart/kit';

const text = { type: 'string' } as const;

const schema = {
  type: 'object',
  properties: {
    text,
    used: {
      type: 'array',
      items: { type: 'object', properties: { form: text, name: text, place: text, file: text }, required: ['name'] },
    },
    problems: { type: 'array', items: text },
  },
  required: ['text', 'used', 'problems'],
} as const;

/** Finds the rules, and the lessons that bear on a goal. */
export const recall = effect({ run: (goal: string, host) => recallLessons(host, goal), schema });
