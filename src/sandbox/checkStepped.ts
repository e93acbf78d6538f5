import { stepProblem } from '../engine/checkStep.js';
import { allNodes } from '../engine/pendingWork.js';
import type { ActorLink, RunState, StepNode } from '../engine/RunState.js';
import type { Stepped } from '../engine/step.js';
import { getOwn } from '../values/json.js';
import { validatorFor } from '../values/schema.js';
import { forged } from './forged.js';
import { steppedSchema } from './steppedSchema.js';

/** Holds what the sandbox gave to the stored format, and to the numbering that keeps a run's steps apart. */
export function checkStepped(before: RunState, answer: unknown, isNested: boolean): Stepped {
  const problems = validatorFor(steppedSchema)(answer);
  if (problems !== undefined) throw forged(problems);
  const stepped = answer as Stepped;
  const { state } = stepped;
  if (!state.root && !state.outcome) throw forged('it has no machine');
  if (state.serial < before.serial || state.lastStep < before.lastStep) throw forged('a count went back');
  checkLinks(state);
  checkNumbers(before, state, 'serial', serialsIn);
  checkNumbers(before, state, 'lastStep', stepNumbersIn);
  checkSteps(before, state, isNested);
  return stepped;
}

function checkLinks(state: RunState): void {
  for (const holder of [...allNodes(state).map(({ node }) => node), ...state.timers]) {
    // Restoring puts an actor there, and storing leaves null.
    const isEmpty = ({ at }: ActorLink): boolean =>
      at.reduce<unknown>((value, key) => getOwn(Object(value), String(key)), holder) === null;
    if (!(holder.links ?? []).every(isEmpty)) throw forged('a link to an actor is astray');
  }
}

/** Each number is used once, and was either there before or has been counted out since. */
function checkNumbers(
  before: RunState,
  state: RunState,
  count: 'serial' | 'lastStep',
  numbersIn: (state: RunState) => number[],
): void {
  const [old, numbers] = [new Set(numbersIn(before)), numbersIn(state)];
  const isOwn = (one: number): boolean => old.has(one) || (one > before[count] && one <= state[count]);
  if (!numbers.every(isOwn) || new Set(numbers).size < numbers.length) throw forged('a number is used twice');
}

function checkSteps(before: RunState, state: RunState, isNested: boolean): void {
  const earlierById = new Map(stepsIn(before).map((step) => [step.ticket.id, step]));
  // A nested program's own step stands above it, and is not taken from here.
  const own = isNested ? Object.values(state.root?.children ?? {})[0] : undefined;
  for (const step of stepsIn(state).filter((one) => one !== own)) {
    const { kind, ticket, bundle, children } = step;
    if (bundle !== undefined || children) throw forged('it pins a program');
    if ((ticket.step !== undefined) !== (kind === 'instruction' || kind === 'approval'))
      throw forged(`a ${kind} is numbered wrongly`);
    const old = earlierById.get(ticket.id);
    if (old && old.kind !== kind) throw forged(`an open ${old.kind} became another kind of step`);
    const problem = old === step ? undefined : stepProblem(step);
    if (problem) throw forged(`a ${kind} ${problem}`);
  }
}

function serialsIn(state: RunState): number[] {
  return [...stepsIn(state).map(({ ticket }) => ticket.id), ...state.timers.map(({ id }) => id)];
}

function stepNumbersIn(state: RunState): number[] {
  return stepsIn(state).flatMap(({ ticket }) => ticket.step ?? []);
}

function stepsIn(state: RunState): StepNode[] {
  return allNodes(state).flatMap(({ node }) => ('ticket' in node ? node : []));
}
