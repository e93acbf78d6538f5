import type { AnyStateNode } from 'xstate';
import { actorLogicOf, transitionsOf } from '../../steps/chart.js';
import { referenceOf, resolveAction, resolveGuard } from '../../steps/implementations.js';
import type { JsonPath } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { type Issue, nameOf } from '../Issue.js';
import { invokePath, transitionPath } from '../tree.js';
import { didYouMean } from './didYouMean.js';

const codes = { actors: 'UnknownActor', guards: 'UnknownGuard', actions: 'UnknownAction' } as const;

/** Actors, guards and actions that a state names and its machine does not have. */
export function referenceIssues(state: AnyStateNode): Issue[] {
  const { machine } = state;
  const unknown = (kind: keyof typeof codes, name: string, at: JsonPath): Issue => ({
    // XState skips an unknown action, and the run goes on.
    severity: kind === 'actions' ? 'warning' : 'error',
    code: codes[kind],
    state,
    at,
    cause: `There is no ${kind.slice(0, -1)} ${quote(name)}, which ${nameOf(state)} uses.`,
    fix: `${didYouMean(name, Object.keys(machine.implementations[kind]))}A new one goes in setup({ ${kind} }).`,
  });
  const inSource = (src: unknown, at: JsonPath): Issue[] =>
    typeof src === 'string' && !actorLogicOf(machine, src) ? [unknown('actors', src, at)] : [];
  const inActions = (actions: readonly unknown[], at: JsonPath): Issue[] =>
    actions.flatMap((written) => {
      const [name, action] = [referenceOf(written), resolveAction(machine, written)];
      return name !== undefined && !action ? [unknown('actions', name, at)] : inSource(action?.src, at);
    });
  const inGuard = (written: unknown, at: JsonPath, seen: readonly unknown[] = []): Issue[] => {
    const [name, guard] = [referenceOf(written), resolveGuard(machine, written)];
    if (name && !guard) return [unknown('guards', name, at)];
    return seen.includes(guard) ? [] : (guard?.guards ?? []).flatMap((part) => inGuard(part, at, [...seen, guard]));
  };
  return [
    ...state.invoke.flatMap((invoke) => inSource(invoke.src, [...invokePath(state, invoke), 'src'])),
    ...inActions(state.entry, ['entry']),
    ...inActions(state.exit, ['exit']),
    ...inActions(state.initial.actions, ['initial']),
    ...transitionsOf(state).flatMap((transition) => {
      const at = transitionPath(transition);
      return [...inGuard(transition.guard, [...at, 'guard']), ...inActions(transition.actions, [...at, 'actions'])];
    }),
  ];
}
