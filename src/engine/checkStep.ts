import { isRecord, type Json, type JsonObject } from '../values/json.js';
import { InvalidSchema, validatorFor } from '../values/schema.js';
import { quote, quoteAll } from '../values/text.js';
import type { StepNode } from './RunState.js';

const knownOptions: Readonly<Record<StepNode['kind'], readonly string[]>> = {
  instruction: ['schema', 'onInvalid', 'maxAttempts', 'timeoutMinutes', 'agent'],
  command: ['timeoutSeconds', 'rerun', 'optional'],
  effect: ['run', 'schema'],
  approval: [],
  program: [],
};

/** What is wrong with a step's options or input, as the end of a sentence. Types do not reach JavaScript programs. */
export function stepProblem({
  kind,
  options,
  input,
}: Pick<StepNode, 'kind' | 'options' | 'input'>): string | undefined {
  const given = (isRecord(input) ? input : {}) as JsonObject;
  const unknown = Object.keys(options).find((option) => !knownOptions[kind].includes(option));
  if (unknown) return `has no option ${quote(unknown)}. Its options are ${quoteAll(knownOptions[kind])}.`;
  switch (kind) {
    case 'instruction':
      return textProblem(given) ?? instructionProblem(options, given) ?? schemaProblem(given.schema ?? options.schema);
    case 'approval':
      return textProblem(given) ?? optional(given, 'choices', isStrings, 'a list of one or more strings');
    case 'command':
      return commandProblem(options, given);
    case 'effect':
      return schemaProblem(options.schema);
    case 'program':
      return isText(given.name) ? undefined : 'names no program. Give it `input: { name, params }`.';
  }
}

function textProblem({ text }: JsonObject): string | undefined {
  return isText(text) ? undefined : 'has no text. Give it `input: { text: "…" }`.';
}

function instructionProblem(options: JsonObject, input: JsonObject): string | undefined {
  const isProgress = (value: Json): boolean =>
    isRecord(value) && typeof value.current === 'number' && typeof value.of === 'number';
  return (
    optional(options, 'onInvalid', (value) => value === 'retry' || value === 'abort', '"retry" or "abort"') ??
    optional(options, 'maxAttempts', isPositive, 'a number above 0') ??
    optional(options, 'timeoutMinutes', isPositive, 'a number above 0') ??
    optional({ ...options, ...input }, 'agent', isText, 'a name') ??
    optional(input, 'progress', isProgress, '{ current, of, label }')
  );
}

function commandProblem(options: JsonObject, input: JsonObject): string | undefined {
  if ((input.argv == null) === (input.check == null)) {
    return 'needs either `argv: ["program", "argument"]` or `check: "name"` in its input.';
  }
  const isEnvironment = (value: Json): boolean => isRecord(value) && Object.values(value).every(isString);
  return (
    optional(input, 'argv', isStrings, 'a list of strings, the program first; there is no shell') ??
    optional(input, 'check', isText, 'a name') ??
    optional(input, 'cwd', isString, 'a string') ??
    optional(input, 'stdin', isString, 'a string') ??
    optional(input, 'env', isEnvironment, 'an object of strings') ??
    optional(options, 'timeoutSeconds', isPositive, 'a number above 0')
  );
}

function schemaProblem(schema: Json | undefined): string | undefined {
  try {
    if (schema != null) validatorFor(schema);
    return undefined;
  } catch (error) {
    if (error instanceof InvalidSchema) return `has an invalid schema: ${error.message}`;
    throw error;
  }
}

function optional(
  fields: JsonObject,
  key: string,
  isValid: (value: Json) => boolean,
  form: string,
): string | undefined {
  const value = fields[key];
  return value == null || isValid(value) ? undefined : `has a wrong \`${key}\`: it must be ${form}.`;
}

const isString = (value: unknown): value is string => typeof value === 'string';
const isText = (value: unknown): boolean => isString(value) && value.trim() !== '';
const isStrings = (value: Json): boolean => Array.isArray(value) && value.length > 0 && value.every(isString);
const isPositive = (value: Json): boolean => typeof value === 'number' && value > 0;
