import type { AnyActorLogic } from 'xstate';
import { stepProblem } from '../../engine/checkStep.js';
import { fanOut } from '../../steps/fanOut.js';
import { inertStep } from '../../steps/inertStep.js';
import type { Json, JsonObject } from '../../values/json.js';
import { isRecord } from '../../values/json.js';
import { asText, messageOf, nearestNames, quote, quoteAll } from '../../values/text.js';
import { below, ChartError } from './ChartError.js';
import type { Compilation } from './Compilation.js';
import { hasTemplate, type Render } from './compileTemplate.js';
import type { Written } from './Drawing.js';
import { field, objectAt } from './fields.js';

const STEPS = {
  instruction: {
    needs: ['text'],
    inputs: ['progress'],
    options: ['schema', 'onInvalid', 'maxAttempts', 'timeoutMinutes', 'agent'],
  },
  command: {
    needs: ['argv', 'check'],
    inputs: ['cwd', 'env', 'stdin'],
    options: ['timeoutSeconds', 'rerun', 'optional'],
  },
  approval: { needs: ['text'], inputs: ['choices'], options: [] },
  program: { needs: ['name'], inputs: ['params'], options: [] },
  fanOut: { needs: ['items'], inputs: [], options: ['each', 'concurrency', 'onItemError'] },
} satisfies Record<string, Record<string, string[]>>;

export type StepName = keyof typeof STEPS;
type Input = Written<Json | undefined>;

export interface CompiledStep {
  readonly logic: AnyActorLogic;
  readonly render: Render;
}

export function isStepName(src: unknown): src is StepName {
  return typeof src === 'string' && Object.hasOwn(STEPS, src);
}

/** Parts a step's `input` into its logic, with the options, and what is rendered each time that it starts. */
export function compileStep(compilation: Compilation, kind: StepName, input: Input, isItem = false): CompiledStep {
  const { needs, inputs, options: optionNames }: Record<'needs' | 'inputs' | 'options', string[]> = STEPS[kind];
  const given = objectAt(input, `{ ${needs[0]}: … }`);
  const known = [...needs, ...inputs, ...optionNames];
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const problem = `is not something that ${quote(kind)} takes. Did you mean ${quoteAll(nearestNames(unknown, known))}?`;
    throw new ChartError(below(input, unknown), problem);
  }
  const isComplete = needs.some((key) => given[key] != null);
  if (!isComplete && !isItem)
    throw new ChartError(input, `lacks \`${needs.join('` or `')}\`, which ${quote(kind)} needs.`);

  const isFixed = (key: string): boolean =>
    optionNames.includes(key) && (key === 'schema' || key === 'each' || !hasTemplate(given[key]));
  const pick = (wanted: (key: string) => boolean): JsonObject =>
    Object.fromEntries(Object.entries(given).filter(([key]) => wanted(key)));
  const [options, rest] = [pick(isFixed), pick((key) => !isFixed(key))];
  const template = compilation.template({ ...input, value: rest }, isItem ? ['item', 'index'] : []);
  const render: Render = (scope) => {
    // An item is its step's whole input, as in TypeScript, unless `each` says how to make one.
    const item = isComplete ? {} : isRecord(scope.item as Json) ? scope.item : { [needs[0] ?? '']: scope.item };
    return withTexts({ ...(item as JsonObject), ...(template(scope) as JsonObject) });
  };
  if (kind === 'fanOut') return compileFanOut(compilation, { ...input, value: given }, render);

  if (isComplete) refuseWrongLiterals(kind, input, options, rest);
  const optionsInInput = Object.keys(rest).filter((key) => optionNames.includes(key));
  const check = typeof given.check === 'string' && !hasTemplate(given.check) ? given.check : undefined;
  return { logic: inertStep({ kind, options, optionsInInput, check }), render };
}

/** The engine would refuse the same when the step starts. An invalid schema is left for `check` to explain. */
function refuseWrongLiterals(
  kind: Exclude<StepName, 'fanOut'>,
  site: Input,
  options: JsonObject,
  rest: JsonObject,
): void {
  const flag = ['rerun', 'optional'].find((key) => typeof (options[key] ?? false) !== 'boolean');
  if (flag) throw new ChartError(below(site, flag), 'must be true or false, without quotes.');
  const placeholders: JsonObject = { text: '…', name: '…', check: '…', argv: ['…'] };
  const isShellLine = (key: string, value: Json): boolean =>
    key === 'argv' && typeof value === 'string' && !value.startsWith('{{');
  const literals = Object.entries(rest).map(([key, value]) => [
    key,
    hasTemplate(value) && !isShellLine(key, value) ? (placeholders[key] ?? null) : value,
  ]);
  const input = withTexts(Object.fromEntries(literals));
  const problem = stepProblem({
    kind,
    options: kind === 'instruction' ? { ...options, schema: true } : options,
    input,
  });
  if (problem) throw new ChartError(site, problem);
}

function compileFanOut(compilation: Compilation, input: Written<JsonObject>, renderOwn: Render): CompiledStep {
  const each = field(input, input.value, 'each');
  const config = isRecord(each.value) ? each.value : { src: each.value ?? null };
  if (!isStepName(config.src) || Object.keys(config).some((key) => key !== 'src' && key !== 'input')) {
    const problem = `must be { src, input }, where src is one of ${quoteAll(Object.keys(STEPS))}. For several states per item, use a program.`;
    throw new ChartError(each, problem);
  }
  const child = compileStep(compilation, config.src, field(each, config, 'input'), true);
  const { concurrency, onItemError } = input.value;
  const render: Render = (scope) => {
    const own = renderOwn(scope) as JsonObject;
    if (!Array.isArray(own.items)) {
      throw new ChartError(below(input, 'items'), `must be a list, and is ${quote(asText(own.items))}.`);
    }
    return { ...own, items: own.items.map((item, index) => child.render({ ...scope, item, index })) };
  };
  try {
    const options = { concurrency: hasTemplate(concurrency) ? undefined : (concurrency ?? undefined), onItemError };
    return { logic: fanOut({ ...(options as object), each: child.logic }), render };
  } catch (error) {
    throw new ChartError(input, `is refused. ${messageOf(error)}`);
  }
}

/** A single `{{ }}` keeps its type and YAML reads `1` as a number, but these fields can only hold text. */
function withTexts(input: JsonObject): JsonObject {
  const converted = Object.entries(input).map(([key, value]): [string, Json] => {
    if (value === null) return [key, value];
    if (['text', 'stdin', 'cwd'].includes(key)) return [key, asText(value)];
    if (['argv', 'choices'].includes(key) && Array.isArray(value)) return [key, value.flat().map(asText)];
    if (key !== 'env' || !isRecord(value)) return [key, value];
    return [key, Object.fromEntries(Object.entries(value).map(([name, text]) => [name, asText(text)]))];
  });
  return Object.fromEntries(converted);
}
