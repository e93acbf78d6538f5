import type { JsonObject } from '../../values/json.js';
import type { Names } from './Names.js';
import {
  type Bound,
  type Child,
  ENDINGS,
  type Instruction,
  type Route,
  type Step,
  type Template,
} from './Procedure.js';
import { bullets, paragraphs, variable } from './template.js';

/** For a loop to which the source gives no bound. */
export const DEFAULT_RETURNS = 3;

export const UNBOUNDED_RETURN = `leads back with no bound, so a run may take it ${DEFAULT_RETURNS} times.`;

/** A way on that the agent may choose. */
export interface Option extends Route {
  readonly label: string;
  readonly meaning: Template;
}

export function returnsTo(step: string, times = DEFAULT_RETURNS, otherwise?: string): Bound {
  return { counter: `returns-to-${step}`, times, otherwise };
}

/** Does a failed step again, so many times. */
export function retrying(step: string, times: number): Route[] {
  return [{ to: step, isForced: true, bound: { counter: `retries-of-${step}`, times, otherwise: ENDINGS.failed } }];
}

/** Has an instruction's result hold a field, unless it does already. */
export function askFor(
  work: Instruction | Child,
  name: string,
  schema: JsonObject = { type: 'string' },
  required = true,
): void {
  if (name === 'summary' || work.fields?.some((field) => field.name === name)) return;
  work.fields = [...(work.fields ?? []), { name, schema, required }];
}

/** Has an instruction ask which way the run goes on, and gives a route for each option. */
export function offer(step: string, work: Instruction, options: readonly Option[]): Route[] {
  if (options.length < 2) return [...options];
  const meanings = options.map(({ label, meaning }) => `${label}: ${meaning}`);
  work.text = paragraphs(work.text, bullets('Then say in `next` how the workflow goes on:', meanings));
  askFor(work, 'next', { enum: options.map(({ label }) => label) });
  return options.map((option) => ({ ...option, guard: `${variable('steps', step, 'next')} == '${option.label}'` }));
}

/** Routes of which one is sure to hold: the first becomes the way that is taken if no other is. */
export function firstAsDefault([first, ...others]: readonly Route[]): Route[] {
  return first ? [...others, { ...first, guard: undefined }] : [];
}

/** An instruction that judges work, and is followed by `ifNot` when that falls short. */
export function verdictStep(
  name: string,
  line: number,
  title: Template,
  text: Template,
  ifNot: Omit<Route, 'guard'>,
): Step {
  const fields = [{ name: 'passed', schema: { type: 'boolean' }, required: true }];
  const task = 'Set `passed` to true only if all of this holds. Otherwise say in the summary what falls short.';
  const work: Instruction = { kind: 'instruction', title, text: paragraphs(text, task), fields };
  return { name, line, work, next: [{ ...ifNot, guard: `${variable('steps', name, 'passed')} == false` }] };
}

/** A last step, which leads a run to `ending` if one of `guards` holds. */
export function concludingStep(names: Names, guards: readonly string[], ending: string): Step {
  const next = [{ guard: guards.join(' or '), to: ending }];
  return { name: names.state('conclude'), line: 1, work: { kind: 'decision' }, next };
}

export function hasFailed(step: string): string {
  return `${variable('steps', step, 'failed')} != nil`;
}
