import type { AnyActorLogic, AnyStateMachine, AnyStateNode } from 'xstate';
import { stepProblem } from '../../engine/checkStep.js';
import { kindOfLogic } from '../../engine/internals.js';
import type { StepNode } from '../../engine/RunState.js';
import { actorLogicOf, isFanOut, isMachine } from '../../steps/chart.js';
import { type StepDefinition, stepDefinitionOf } from '../../steps/inertStep.js';
import { fieldsOf, formatPath } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { causeAndFixOf, type Issue, nameOf } from '../Issue.js';
import { invokePath } from '../tree.js';
import { defaultProblems } from './defaultProblems.js';
import { didYouMean } from './didYouMean.js';
import { literalInputOf } from './literalInputOf.js';
import { storageProblem, UNSTORABLE_ACTOR } from './storageIssues.js';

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
  if (isMachine(logic) && isFanOut(logic)) return fanOutProblems(logic, input, where, surroundings);
  if (typeof logic.transition !== 'function') {
    const cause = `What ${where} invokes is neither a step nor a machine.`;
    return [{ code: 'InvalidStep', at: ['src'], cause, fix: 'Use one, such as instruction().' }];
  }
  if (kindOfLogic(logic) === 'process') {
    const { cause, fix } = UNSTORABLE_ACTOR;
    return [{ code: 'NotPersistable', at: ['src'], cause: `What ${where} invokes is ${cause}`, fix }];
  }
  const definition = stepDefinitionOf(logic);
  return definition ? stepProblems(definition, input, where, surroundings) : [];
}

function fanOutProblems(fanOut: AnyStateMachine, input: unknown, where: string, surroundings: Surroundings): Problem[] {
  // Where the items are computed, so is each of them, and nothing can be read from its text.
  const items = typeof input === 'function' ? [() => {}] : fieldsOf(input).items;
  if (!Array.isArray(items)) {
    const cause = `The fanOut in ${where} has no items.`;
    return [{ code: 'InvalidStep', cause, fix: 'Give it `input: { items: [...] }`.' }];
  }
  const each = actorLogicOf(fanOut, 'each');
  return each ? items.flatMap((item) => problemsOf(each, item, where, surroundings)) : [];
}

function stepProblems(step: StepDefinition, input: unknown, where: string, surroundings: Surroundings): Problem[] {
  const { kind, options } = step;
  const isComputed = typeof input === 'function';
  const unstorable = storageProblem({ options, input: isComputed ? null : input });
  if (unstorable) return [{ code: 'NotPersistable', at: ['input'], ...causeAndFixOf(`In ${where}, ${unstorable}`) }];

  const problem = stepProblem({ kind, options, input: isComputed ? soundInputs[kind] : input } as StepNode);
  if (problem) {
    const code = problem.startsWith('has an invalid schema') ? 'InvalidSchema' : 'InvalidStep';
    return [{ code, at: ['input'], ...causeAndFixOf(`The ${kind} in ${where} ${problem}`) }];
  }
  const known = isComputed
    ? { ...literalInputOf(String(input)), ...('check' in step && { check: step.check }) }
    : fieldsOf(input);
  return [
    ...schemaProblems(fieldsOf({ ...options, ...(kind === 'instruction' && known) }).schema, where),
    ...(kind === 'command' && !fieldsOf(options).optional ? checkProblems(known, where, surroundings) : []),
    ...(kind === 'program' ? programProblems(known, isComputed, where, surroundings) : []),
  ];
}

function schemaProblems(schema: unknown, where: string): Problem[] {
  return defaultProblems(schema).map(({ at, problems }) => ({
    severity: 'warning',
    code: 'InvalidDefault',
    at: ['input', 'schema', ...at],
    cause: `In the schema of ${where}, ${formatPath(at)} breaks its own schema: ${problems}.`,
    fix: 'Change the default, or the schema.',
  }));
}

function checkProblems({ check }: Record<string, unknown>, where: string, { checks }: Surroundings): Problem[] {
  if (typeof check !== 'string' || checks.includes(check)) return [];
  const example = JSON.stringify({ checks: { [check]: ['npm', 'run', check] } });
  const cause = `The check ${quote(check)}, which ${where} runs, is not in the settings.`;
  const fix = `${didYouMean(check, checks)}A new one goes in .claude/sequencer/config.json, like this: ${example}`;
  return [{ code: 'UnknownCheck', at: ['input', 'check'], cause, fix }];
}

function programProblems(
  { name, params }: Record<string, unknown>,
  isComputed: boolean,
  where: string,
  { programs }: Surroundings,
): Problem[] {
  if (typeof name !== 'string') return [];
  const checkParams = programs.get(name);
  if (!checkParams) {
    const cause = `There is no program ${quote(name)}, which ${where} runs.`;
    const fix = `${didYouMean(name, [...programs.keys()])}See them all with: stepchart programs`;
    return [{ code: 'UnknownProgram', at: ['input', 'name'], cause, fix }];
  }
  const refusal = isComputed ? undefined : checkParams(params ?? {});
  if (!refusal) return [];
  return [{ code: 'InvalidParams', at: ['input', 'params'], ...causeAndFixOf(`In ${where}: ${refusal}`) }];
}
