import type { AnyStateNode } from 'xstate';
import type { Program } from '../../programs/Program.js';
import { transitionsOf } from '../../steps/chart.js';
import { getOwn, isRecord, type Json } from '../../values/json.js';
import { asText } from '../../values/text.js';
import { writtenState } from './writtenState.js';

/** The source of a state's guards, as far as it can be read. */
export function guardSource(state: AnyStateNode, { source }: Program): string {
  if (source) return guardsIn({ ...writtenState(state, source), states: null }).join('\n');
  const textOf = (guard: unknown, depth: number): string => {
    if (guard == null || depth > 8) return '';
    const below = (part: unknown): string => textOf(part, depth + 1);
    if (typeof guard === 'string') {
      const named = getOwn(state.machine.implementations.guards, guard);
      return named ? below(named) : JSON.stringify(guard);
    }
    // `and`, `or` and `not` keep their operands in `guards`.
    if (typeof guard === 'function' && 'guards' in guard) return below(guard.guards);
    return typeof guard === 'object' ? Object.values(guard).map(below).join('\n') : String(guard);
  };
  return transitionsOf(state)
    .map(({ guard }) => textOf(guard, 0))
    .join('\n');
}

function guardsIn(value: Json): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) => {
    // `cond` and `name` are XState 4's words, which a chart may use too.
    if (key !== 'guard' && key !== 'cond') return guardsIn(member);
    return asText(isRecord(member) ? (member.type ?? member.name) : member);
  });
}
