import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { isActor, kindOfLogic } from '../../engine/internals.js';
import { withTimeLimit } from '../../programs/withTimeLimit.js';
import { actorLogicOf } from '../../steps/chart.js';
import { type Action, actionsOf, resolveAction } from '../../steps/implementations.js';
import { getOwn, isRecord } from '../../values/json.js';
import { seal, UnstorableValue } from '../../values/seal.js';
import { quote } from '../../values/text.js';
import { causeAndFixOf, type Explanation, type Issue, nameOf } from '../Issue.js';

export const UNSTORABLE_ACTOR = {
  cause: 'a fromCallback or an observable, which cannot outlive its process.',
  fix: 'Use an effect() for work that ends, or meta.events for events from outside.',
};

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
    const problem = action && (spawnProblem(action, state) ?? assignProblem(action, state));
    return problem ? [{ severity: 'error', code: 'NotPersistable', state, ...problem }] : [];
  });
}

/** What a snapshot cannot hold of a machine's first context. `params` is the schema of its input, if it has one. */
export function contextIssues({ config, root }: AnyStateMachine, params: unknown): Issue[] {
  const { context: written } = config;
  const input = sampleOf(params) ?? {};
  const context = typeof written === 'function' ? attempt(() => written({ input, spawn: () => null })) : written;
  const problem = storageProblem({ context });
  // Made-up input can lead to NaN or undefined where a real one would not. It cannot make a Map.
  if (!problem || (typeof written === 'function' && / is (NaN|-?Infinity|undefined),/.test(problem))) return [];
  const explanation = causeAndFixOf(`The initial ${problem}`);
  return [{ severity: 'error', code: 'NotPersistable', state: root, at: ['context'], ...explanation }];
}

function spawnProblem({ type, src, id }: Action, state: AnyStateNode): Explanation | undefined {
  if (type !== 'xstate.spawnChild') return undefined;
  if (typeof src !== 'string') {
    return {
      cause: `Actor logic is spawned inline in ${nameOf(state)}, so it cannot be found again.`,
      fix: 'Name it in setup({ actors }), and spawn it by that name.',
    };
  }
  if (id === undefined) {
    return {
      cause: `spawnChild(${quote(src)}) in ${nameOf(state)} has no id, so each child would replace the last.`,
      fix: 'Give it { id }.',
    };
  }
  const logic = actorLogicOf(state.machine, src);
  if (!logic || kindOfLogic(logic) !== 'process') return undefined;
  return { ...UNSTORABLE_ACTOR, cause: `What ${nameOf(state)} spawns, ${quote(src)}, is ${UNSTORABLE_ACTOR.cause}` };
}

function assignProblem({ assignment }: Action, state: AnyStateNode): Explanation | undefined {
  if (typeof assignment !== 'object' || assignment === null) return undefined;
  const literals = Object.entries(assignment).filter(([, value]) => typeof value !== 'function');
  const problem = storageProblem({ context: Object.fromEntries(literals) });
  return problem ? causeAndFixOf(`After an assign in ${nameOf(state)}, ${problem}`) : undefined;
}

/** A value of roughly a schema's shape, which is enough for most `context` functions to run. */
function sampleOf(schema: unknown): unknown {
  if (!isRecord(schema)) return undefined;
  if (schema.default !== undefined) return JSON.parse(JSON.stringify(schema.default) ?? 'null');
  if (isRecord(schema.properties)) {
    return Object.fromEntries(Object.entries(schema.properties).map(([key, inner]) => [key, sampleOf(inner)]));
  }
  return getOwn({ string: 'text', number: 1, integer: 1, boolean: false, array: [], object: {} }, String(schema.type));
}

/** Calls a function of the program, which may throw or never return. Gives undefined if it does not work. */
function attempt(task: () => unknown): unknown {
  try {
    return withTimeLimit(task);
  } catch {
    return undefined;
  }
}
