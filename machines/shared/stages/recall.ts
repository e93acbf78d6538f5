import { effect } from 'stepchart';
import { recallLessons } from 'stepchart/kit';
import { listOf, objectOf, string, strings } from '../schemaParts.js';

const lesson = {
  type: 'object',
  properties: { form: string, name: string, place: string, file: string },
  required: ['name'],
} as const;
const schema = objectOf({ text: string, used: listOf(lesson), problems: strings });

/** Finds the rules, and the lessons that bear on a goal. */
export const recall = effect({ run: (goal: string, host) => recallLessons(host, goal), schema });
