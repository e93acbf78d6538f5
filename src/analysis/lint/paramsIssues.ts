import type { AnyStateMachine } from 'xstate';
import { formatPath } from '../../values/json.js';
import type { Issue } from '../Issue.js';
import { defaultProblems } from './defaultProblems.js';

export function paramsIssues({ root }: AnyStateMachine, params: unknown): Issue[] {
  return defaultProblems(params).map(({ at, problems }) => ({
    severity: 'error',
    code: 'InvalidDefault',
    state: root,
    at: ['meta', 'params', ...at],
    cause: `${formatPath(['meta', 'params', ...at])} breaks its own schema: ${problems}.`,
    fix: 'Change the default or the schema, or no run starts without that param.',
  }));
}
