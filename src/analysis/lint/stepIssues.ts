import type { AnyActorLogic, AnyStateNode } from 'xstate';
import { stepProblem } from '../../engine/checkStep.js';
import { kindOfLogic } from '../../engine/internals.js';
import type { StepNode } from '../../engine/RunState.js';
import { actorLogicOf, isFanOut, isMachine } from '../../steps/chart.js';
import { type StepDefinition, stepDefinitionOf } from '../../steps/inertStep.js';
import { formatPath, isRecord, type JsonPath } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { type Issue, nameOf } from '../Issue.js';
import { invokePath } from '../tree.js';
import { defaultProblems } from './defaultProblems.js';
import { didYouMean } from './didYouMean.js';
import { storageProblem } from './storageIssues.js';

/** What a program's steps can name. */
export interface Surroundings {
  readonly checks: readonly string[];
  /** For each program: what is wrong with these params, if they are known. */
  readonly programs: ReadonlyMap<string, (params: unknown) => string | undefined>;
}

type Problem = Omit<Issue, 'state' | 'severity'> & Partial<Pick<Issue, 'severity'>>;

/** Stands in for an input that is computed, so that the step's options are still checked. */
const soundInputs = {
  instruction: { text: '…' },
  approval: { text: '…' },
  command: { argv: ['…'] },
  program: { name: '…' },
  effect: {},
};

/** What is wrong with a state's steps, as far as it shows without a run. */
export function stepIssues(state: AnyStateNode, surroundings: Surroundings): Issue[] {
  return state.invoke.flatMap((invoke) => {
    const logic = actorLogicOf(state.machine, String(invoke.src));
    const problems = logic ? problemsOf(logic, invoke.input, nameOf(state), surroundings) : [];
    const place = invokePath(state, invoke);
    return problems.map(
      ({ at = [], ...problem }): Issue => ({ severity: 'error', ...problem, state, at: [...place, ...at] }),
    );
  });
}

function problemsOf(logic: AnyActorLogic, input: unknown, where: string, surroundings: Surroundings): Problem[] {
  const isComputed = typeof input === 'function';
  if (isMachine(logic) && isFanOut(logic)) {
    const items = isComputed ? [input] : isRecord(input) && input.items;
    const each = actorLogicOf(logic, 'each');
    if (Array.isArray(items))
      return each ? items.flatMap((item) => problemsOf(each, isComputed ? () => {} : item, where, surroundings)) : [];
    return [
      { code: 'InvalidStep', cause: `The fanOut in ${where} has no items.`, fix: 'Give it `input: { items: [...] }`.' },
    ];
  }
  if (typeof logic.transition !== 'function') {
    return [
      {
        code: 'InvalidStep',
        at: ['src'],
        cause: `What ${where} invokes is neither a step nor a machine.`,
        fix: 'Use one, such as instruction().',
      },
    ];
  }
  if (kindOfLogic(logic) === 'process') {
    const cause = `What ${where} invokes is a fromCallback or an observable, which cannot outlive its process.`;
    return [
      {
        code: 'NotPersistable',
        at: ['src'],
        cause,
        fix: 'Use an effect() for work that ends, or meta.events for events from outside.',
      },
    ];
  }
  const definition = stepDefinitionOf(logic);
  if (!definition) return [];
  const { kind, options } = definition;
  const unstorable = storageProblem({ options, input: isComputed ? null : input });
  if (unstorable) return [{ code: 'NotPersistable', at: ['input'], ...inSentences(`In ${where}, ${unstorable}`) }];

  const problem = stepProblem({ kind, options, input: isComputed ? soundInputs[kind] : input } as StepNode);
  if (problem) {
    const code = problem.startsWith('has an invalid schema') ? 'InvalidSchema' : 'InvalidStep';
    return [{ code, at: ['input'], ...inSentences(`The ${kind} in ${where} ${problem}`) }];
  }
  const known = isRecord(input)
    ? input
    : isComputed
      ? { ...namesIn(String(input)), ...('check' in definition && { check: definition.check }) }
      : {};
  const { schema } = { ...options, ...(kind === 'instruction' && known) } as { schema?: unknown };
  const defaults = defaultProblems(schema).map(
    ({ at, problems }): Problem => ({
      severity: 'warning',
      code: 'InvalidDefault',
      at: ['input', 'schema', ...at] satisfies JsonPath,
      cause: `In the schema of ${where}, ${formatPath(at)} breaks its own schema: ${problems}.`,
      fix: 'Change the default, or the schema.',
    }),
  );
  return [...defaults, ...unknownNames(definition, known, isComputed, where, surroundings)];
}

/** The `check` and `name` of an input function that does nothing but return an object which begins with one. */
export function namesIn(source: string): Record<string, unknown> {
  const [, key, , value] = /^[^=]*=>\s*\(\{\s*(check|name):\s*(["'])([^"'\\]+)\2\s*[,}]/.exec(source) ?? [];
  return key && !/\.\.\./.test(source.replace(/\bparams:.*/s, '')) ? { [key]: value } : {};
}

function unknownNames(
  { kind, options }: StepDefinition,
  { check, name, params }: Record<string, unknown>,
  isComputed: boolean,
  where: string,
  { checks, programs }: Surroundings,
): Problem[] {
  if (
    kind === 'command' &&
    typeof check === 'string' &&
    !checks.includes(check) &&
    !(options as { optional?: boolean }).optional
  ) {
    const example = JSON.stringify({ checks: { [check]: ['npm', 'run', check] } });
    const fix = `${didYouMean(check, checks)}A new one goes in .claude/sequencer/config.json, like this: ${example}`;
    return [
      {
        code: 'UnknownCheck',
        at: ['input', 'check'],
        cause: `The check ${quote(check)}, which ${where} runs, is not in the settings.`,
        fix,
      },
    ];
  }
  if (kind !== 'program' || typeof name !== 'string') return [];
  const checkParams = programs.get(name);
  if (!checkParams) {
    const fix = `${didYouMean(name, [...programs.keys()])}See them all with: stepchart programs`;
    return [
      {
        code: 'UnknownProgram',
        at: ['input', 'name'],
        cause: `There is no program ${quote(name)}, which ${where} runs.`,
        fix,
      },
    ];
  }
  const refusal = isComputed ? undefined : checkParams(params ?? {});
  return refusal ? [{ code: 'InvalidParams', at: ['input', 'params'], ...inSentences(`In ${where}: ${refusal}`) }] : [];
}

/** The engine's messages end in their way out, where they have one. */
function inSentences(message: string): Pick<Issue, 'cause' | 'fix'> {
  const [, cause = message, fix = 'Correct it there.'] = /^(.*\.) ([A-Z].*)$/s.exec(message) ?? [];
  return { cause, fix };
}
