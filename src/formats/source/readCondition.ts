import type { Condition, Param, Template } from '../procedure/Procedure.js';
import { translateCondition } from '../procedure/translateCondition.js';
import type { Fields } from './Fields.js';

/** A step's `when`: computed if it is an expression over the params, and else a question to the agent. */
export function readCondition(
  when: Fields,
  params: () => readonly Param[],
  template: (text: string) => Template,
): Condition | undefined {
  const text = when.text();
  if (text === undefined) return undefined;
  // This comes first, since a variable in the text may add a param.
  const prose = template(text);
  const anyOf = translateCondition(text, params());
  if (!anyOf) when.warn('cannot be computed from the params, so the agent is asked whether it holds.');
  return anyOf ? { anyOf } : { prose };
}
