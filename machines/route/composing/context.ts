import type { Composition } from './Composition.js';
import type { Form } from './fileOf.js';
import type { Survey } from './survey.js';

/** What came of composing. Only an approval sets `run` or `saved`. */
export interface Composed {
  composition?: Composition;
  run: boolean;
  saved?: string;
  /** Why the last composition was refused, or could not be saved. */
  problem: string;
}

export interface Input {
  goal: string;
  lessons: string;
}

export interface Context extends Input, Composed {
  survey: Survey;
  form?: Form;
  refusals: number;
  /** The changes that the user has asked for. */
  wishes: string[];
}

export const REVISE = 'revise';

/** What the user can answer, but for `revise`. */
export const answers: Readonly<Record<string, { run: boolean; form?: Form }>> = {
  run: { run: true },
  'run+chart': { run: true, form: 'chart' },
  'run+skill': { run: true, form: 'skill' },
  chart: { run: false, form: 'chart' },
  skill: { run: false, form: 'skill' },
};

export function initialContext(input: Input): Context {
  const survey = { stack: [], checks: [], skills: [], otherSkills: [] };
  return { ...input, survey, run: false, problem: '', refusals: 0, wishes: [] };
}
