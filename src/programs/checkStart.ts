import type { AnyActorLogic, AnyStateMachine } from 'xstate';
import type { Project } from '../project/Project.js';
import { userChecksOf } from '../project/readSettings.js';
import { actorLogicOf, machinesWithin, statesOf } from '../steps/chart.js';
import type { CommandOptions } from '../steps/command.js';
import type { Settings } from '../steps/Host.js';
import { stepDefinitionOf } from '../steps/inertStep.js';
import { checkPayload } from '../values/checkPayload.js';
import { isRecord, type Json } from '../values/json.js';
import { StepchartError } from '../values/StepchartError.js';
import { validatorFor } from '../values/schema.js';
import { quote, quoteAll } from '../values/text.js';
import type { Program } from './Program.js';
import { paramNamesOf } from './paramNamesOf.js';
import { TimeLimitPassed, withTimeLimit } from './withTimeLimit.js';

/** Validates a program's params, and gives them with their defaults filled in. */
export function checkParams({ name, paramsSchema }: Program, given: unknown): Json {
  const refuse = (problem: string): StepchartError =>
    new StepchartError(
      'InvalidParams',
      `The params of ${quote(name)} are refused: ${problem}. List the programs to see its params.`,
    );
  if (!isRecord(given)) throw refuse('they must be a JSON object');
  checkPayload('the params', given);
  const params: Json = JSON.parse(JSON.stringify(given));
  const validate = validatorFor(paramsSchema, { fillDefaults: true });
  try {
    const problems = withTimeLimit(() => validate(params));
    if (problems !== undefined) throw refuse(problems);
  } catch (error) {
    throw error instanceof TimeLimitPassed ? refuse('validating them takes more than 2 seconds') : error;
  }
  return params;
}

/** A schema that lists its params seldom forbids others, so a misspelt one would leave a default in force unseen. */
export function noticeOfUnknownParams({ paramsSchema }: Program, params: Json): string | undefined {
  if (!isRecord(paramsSchema) || !isRecord(paramsSchema.properties)) return undefined;
  const known = paramNamesOf(paramsSchema);
  if (!known) return undefined;
  const unknown = Object.keys(params ?? {}).filter((name) => !known.includes(name));
  return unknown.length > 0
    ? `The program has no param ${quoteAll(unknown.slice(0, 5))}. Its params are ${quoteAll(known) || 'none'}.`
    : undefined;
}

/** Refuses a program that names a check which the settings lack, before an agent has worked up to it. */
export function checkNamedChecks({ name, bundle }: Program, settings: Settings, project: Project): void {
  const checks = bundle.sandbox ? userChecksOf(project, settings) : settings.checks;
  const missing = requiredChecks(bundle.machine).filter((check) => !Object.hasOwn(checks, check));
  if (missing.length === 0) return;
  const example = { checks: Object.fromEntries(missing.map((check) => [check, ['npm', 'run', check]])) };
  const remedy = bundle.sandbox
    ? `your own settings, and in the sandbox a project's do not count. Put a command that you trust in ${project.userSettingsFile}`
    : `the settings. Put the project's own command in ${project.settingsFile}`;
  throw new StepchartError(
    'StartFailed',
    `Program ${quote(name)} runs the check ${quoteAll(missing)}, which is not in ${remedy}, like this: ${JSON.stringify(example)}`,
  );
}

function requiredChecks(root: AnyStateMachine): string[] {
  const checks = new Set<string>();
  for (const machine of machinesWithin(root)) {
    for (const logic of Object.values(machine.implementations.actors)) {
      const { check, options, optionsInInput } = stepDefinitionOf(logic as AnyActorLogic) ?? {};
      const mayBeOptional = (options as CommandOptions | undefined)?.optional || optionsInInput?.includes('optional');
      if (check !== undefined && !mayBeOptional) checks.add(check);
    }
    for (const { src, input } of [...statesOf(machine).values()].flatMap((state) => state.invoke)) {
      const logic = actorLogicOf(machine, String(src));
      const definition = logic && stepDefinitionOf(logic);
      if (definition?.kind !== 'command' || (definition.options as CommandOptions).optional) continue;
      const check = checkNamedBy(input);
      if (check !== undefined) checks.add(check);
    }
  }
  return [...checks];
}

/** An input function cannot be called without a run, so it counts only if its source names one check, literally. */
function checkNamedBy(input: unknown): string | undefined {
  if (isRecord(input)) return typeof input.check === 'string' ? input.check : undefined;
  if (typeof input !== 'function') return undefined;
  const source = String(input);
  if (source.match(/\b(check|argv)\b/g)?.length !== 1) return undefined;
  return /\bcheck:\s*(["'])([^"'\\]+)\1\s*[,}]/.exec(source)?.[2];
}
