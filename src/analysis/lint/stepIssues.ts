import type { AnyActorLogic, AnyStateMachine, AnyStateNode } from 'xstate';
import { stepProblem } from '../../engine/checkStep.js';
import { kindOfLogic } from '../../engine/internals.js';
import type { StepNode } from '../../engine/RunState.js';
import { actorLogicOf, isFanOut, isMachine } from '../../steps/chart.js';
import { type StepDefinition, stepDefinitionOf } from '../../steps/inertStep.js';
import { fieldsOf, formatPath, type JsonObject } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { causeAndFixOf, type Issue, nameOf } from '../Issue.js';
import { invokePath } from '../tree.js';
import { programNamesIn } from '../written/programNamesIn.js';
import { defaultProblems } from './defaultProblems.js';
import { didYouMean } from './didYouMean.js';
import { literalInputOf } from './literalInputOf.js';
import { storageProblem, UNSTORABLE_ACTOR } from './storageIssues.js';

/** What a program's steps can name. */
export interface Surroundings {
  readonly checks: readonly string[];
  /** For each program: what is wrong with these params, if they are known. */
  readonly programs: ReadonlyMap<string, (params: unknown) => string | undefined>;
  /** The source of a data chart. */
  readonly chart?: JsonObject;
}

/** One invoke. */
interface Site extends Surroundings {
  /** Its state, for the middle of a sentence. */
  readonly where: string;
  /** The program that a data chart's source names there. */
  readonly programName?: string;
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
  const programNames = surroundings.chart ? programNamesIn(surroundings.chart, state) : [];
  return state.invoke.flatMap((invoke, index) => {
    const site = { ...surroundings, where: nameOf(state), programName: programNames[index] };
    const logic = actorLogicOf(state.machine, String(invoke.src));
    const problems = logic ? problemsOf(logic, invoke.input, site) : [];
    const place = invokePath(state, invoke);
    return problems.map(
      ({ at = [], ...problem }): Issue => ({ severity: 'error', ...problem, state, at: [...place, ...at] }),
    );
  });
}

function problemsOf(logic: AnyActorLogic, input: unknown, site: Site): Problem[] {
  if (isMachine(logic) && isFanOut(logic)) return fanOutProblems(logic, input, site);
  if (typeof logic.transition !== 'function') {
    const cause = `What ${site.where} invokes is neither a step nor a machine.`;
    return [{ code: 'InvalidStep', at: ['src'], cause, fix: 'Use one, such as instruction().' }];
  }
  if (kindOfLogic(logic) === 'process') {
    const { cause, fix } = UNSTORABLE_ACTOR;
    return [{ code: 'NotPersistable', at: ['src'], cause: `What ${site.where} invokes is ${cause}`, fix }];
  }
  const definition = stepDefinitionOf(logic);
  return definition ? stepProblems(definition, input, site) : [];
}

function fanOutProblems(fanOut: AnyStateMachine, input: unknown, site: Site): Problem[] {
  // Where the items are computed, so is each of them, and nothing can be read from its text.
  const items = typeof input === 'function' ? [() => {}] : fieldsOf(input).items;
  if (!Array.isArray(items)) {
    const cause = `The fanOut in ${site.where} has no items.`;
    return [{ code: 'InvalidStep', cause, fix: 'Give it `input: { items: [...] }`.' }];
  }
  const each = actorLogicOf(fanOut, 'each');
  return each ? items.flatMap((item) => problemsOf(each, item, site)) : [];
}

function stepProblems(step: StepDefinition, input: unknown, site: Site): Problem[] {
  const { kind, options } = step;
  const { where } = site;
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
    ...(kind === 'command' && !fieldsOf(options).optional ? checkProblems(known, site) : []),
    ...(kind === 'program' ? programProblems(known, isComputed, site) : []),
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

function checkProblems({ check }: Record<string, unknown>, { where, checks }: Site): Problem[] {
  if (typeof check !== 'string' || checks.includes(check)) return [];
  const example = JSON.stringify({ checks: { [check]: ['npm', 'run', check] } });
  const cause = `The check ${quote(check)}, which ${where} runs, is not in the settings.`;
  const fix = `${didYouMean(check, checks)}A new one goes in .claude/sequencer/config.json, like this: ${example}`;
  return [{ code: 'UnknownCheck', at: ['input', 'check'], cause, fix }];
}

function programProblems(
  input: Record<string, unknown>,
  isComputed: boolean,
  { where, programs, programName }: Site,
): Problem[] {
  const { name = programName, params } = input;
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
