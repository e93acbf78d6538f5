import type { ParamsType } from 'stepchart';
import { roundsParam } from '../shared/stages/schemas.js';
import { kinds, scopes } from './components/Component.js';

export const modes = ['create', 'update', 'review', 'validate', 'delete', 'rollback'] as const;

export const params = {
  type: 'object',
  properties: {
    goal: {
      type: 'string',
      default: '',
      description: 'What is wanted, in plain words. It may name a Betty description, or a Python program to port.',
    },
    mode: { enum: modes, description: 'By default, what the goal asks for.' },
    name: {
      type: 'string',
      pattern: '\\S',
      maxLength: 100,
      description: 'Of the program, skill, command or subagent.',
    },
    kind: { enum: kinds, description: 'Only where several kinds have that name.' },
    scope: { enum: scopes, description: "This project's .claude folder, which is the default, or the user's." },
    apply: { type: 'string', description: 'For rollback: the id of the apply. By default the latest.' },
    max_rounds: { ...roundsParam, description: 'How many drafts may fail.' },
  },
} as const;

export type Params = ParamsType<typeof params>;
