import type { AnyStateNode } from 'xstate';
import { isRecord } from '../../values/json.js';
import { type Issue, nameOf } from '../Issue.js';
import { didYouMean } from './didYouMean.js';

/** XState looks for the initial state only when it enters its parent. Nothing else can be told of such a machine. */
export function initialIssues(state: AnyStateNode): Issue[] {
  const { initial } = state.config;
  const name: unknown = isRecord(initial) ? initial.target : initial;
  if (!initial || (typeof name === 'string' && Object.hasOwn(state.states, name))) return [];
  const cause = `The initial state of ${nameOf(state)}, ${JSON.stringify(name)}, is not one of its states.`;
  const fix = `${didYouMean(String(name), Object.keys(state.states))}It must be the key of a direct child.`;
  return [{ severity: 'error', code: 'UnknownState', state, at: ['initial'], cause, fix }];
}
