import type { AnyStateNode } from 'xstate';
import { isRecord } from '../values/json.js';
import { nearestNames, quote, quoteAll } from '../values/text.js';
import { statePath, statesOf } from './chart.js';

/** One entry of a state's `meta.requires`, with its names resolved to state paths. */
export interface Requirement {
  readonly step: string;
  readonly since?: string;
}

/** Reads a state's `meta.requires`. A gate with a mistake in it must not stand open, so any mistake throws. */
export function requirementsOf(state: AnyStateNode): Requirement[] {
  const declared: unknown = state.meta?.requires ?? [];
  return [declared].flat().map((entry) => {
    const { step, since, ...others } = isRecord(entry) ? entry : { step: entry, since: undefined };
    if (typeof step !== 'string' || (since !== undefined && typeof since !== 'string') || Object.keys(others).length) {
      throw mistake(
        state,
        `holds ${JSON.stringify(entry)}. Write "stateName" or { step: "stateName", since: "other" }.`,
      );
    }
    const required = findState(state, step);
    if (required.invoke.length === 0) {
      throw mistake(state, `names ${quote(step)}, which invokes no step. Name the state that has the \`invoke\`.`);
    }
    return { step: statePath(required), since: since === undefined ? undefined : statePath(findState(state, since)) };
  });
}

/** Looks among the siblings, then outward, then at ids and at keys that only one state has. */
function findState(from: AnyStateNode, name: string): AnyStateNode {
  const states = statesOf(from.machine);
  for (let scope = from.parent; scope; scope = scope.parent) {
    const found = states.get(scope.parent ? `${statePath(scope)}.${name}` : name);
    if (found) return found;
  }
  const [match, ...others] = [...states.values()].filter(({ id, key }) => [`#${id}`, id, key].includes(name));
  if (match && others.length === 0) return match;
  const [fault, candidates] = match
    ? ['could be several states', [match, ...others].map(statePath)]
    : ['is no state of this machine', nearestNames(name, [...states.keys()].filter(Boolean))];
  throw mistake(from, `names ${quote(name)}, which ${fault}. Did you mean ${quoteAll(candidates)}?`);
}

function mistake(state: AnyStateNode, problem: string): Error {
  return new Error(`meta.requires of state ${quote(statePath(state))} ${problem}`);
}
