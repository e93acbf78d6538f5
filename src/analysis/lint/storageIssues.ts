import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { isActor, kindOfLogic } from '../../engine/internals.js';
import { actorLogicOf } from '../../steps/chart.js';
import { type Action, actionsOf, resolveAction } from '../../steps/implementations.js';
import { seal, UnstorableValue } from '../../values/seal.js';
import { quote } from '../../values/text.js';
import { type Issue, nameOf } from '../Issue.js';

/** Calls a function of the program, which may throw or never return. Gives undefined if it does not work. */
export type Attempt = (task: () => unknown) => unknown;

export function storageProblem(value: object): string | undefined {
  try {
    seal(value, undefined, isActor);
    return undefined;
  } catch (error) {
    if (error instanceof UnstorableValue) return error.message;
    throw error;
  }
}

/** Children and assigned values of a state that a snapshot cannot hold. */
export function storageIssues(state: AnyStateNode): Issue[] {
  return actionsOf(state).flatMap((written): Issue[] => {
    const action = resolveAction(state.machine, written);
    const [cause, fix] = (action && (spawnProblem(action, state) ?? assignProblem(action, state))) ?? [];
    return cause && fix ? [{ severity: 'error', code: 'NotPersistable', state, cause, fix }] : [];
  });
}

/** `input` is what the machine may be started with, as far as that is known. */
export function contextIssues({ config, root }: AnyStateMachine, input: unknown, attempt: Attempt): Issue[] {
  const { context: written } = config;
  const context = typeof written === 'function' ? attempt(() => written({ input, spawn: () => null })) : written;
  const problem = storageProblem({ context });
  // Made-up input can lead to NaN or undefined where a real one would not. It cannot make a Map.
  if (!problem || (typeof written === 'function' && / is (NaN|-?Infinity|undefined),/.test(problem))) return [];
  const [cause = '', fix = ''] = problem.split(/(?<=as JSON\.) /);
  return [
    { severity: 'error', code: 'NotPersistable', state: root, at: ['context'], cause: `The initial ${cause}`, fix },
  ];
}

function spawnProblem({ type, src, id }: Action, state: AnyStateNode): [string, string] | undefined {
  if (type !== 'xstate.spawnChild') return undefined;
  if (typeof src !== 'string') {
    return [
      `Actor logic is spawned inline in ${nameOf(state)}, so it cannot be found again.`,
      'Name it in setup({ actors }), and spawn it by that name.',
    ];
  }
  if (id === undefined) {
    return [
      `spawnChild(${quote(src)}) in ${nameOf(state)} has no id, so each child would replace the last.`,
      'Give it { id }.',
    ];
  }
  const logic = actorLogicOf(state.machine, src);
  if (!logic || kindOfLogic(logic) !== 'process') return undefined;
  return [
    `What ${nameOf(state)} spawns, ${quote(src)}, is a fromCallback or an observable, which cannot outlive its process.`,
    'Use an effect() for work that ends, or meta.events for events from outside.',
  ];
}

function assignProblem({ assignment }: Action, state: AnyStateNode): string[] | undefined {
  if (typeof assignment !== 'object' || assignment === null) return undefined;
  const literals = Object.entries(assignment).filter(([, value]) => typeof value !== 'function');
  const problem = storageProblem({ context: Object.fromEntries(literals) });
  return problem ? `After an assign in ${nameOf(state)}, ${problem}`.split(/(?<=as JSON\.) /) : undefined;
}
