import type { AnyStateNode } from 'xstate';
import { transitionsOf } from '../../steps/chart.js';
import { type Issue, nameOf } from '../Issue.js';
import { transitionPath } from '../tree.js';

/** In XState 5 a transition to its own state does not enter it again, so its step and its timers do not start anew. */
export function reentryIssues(state: AnyStateNode): Issue[] {
  return transitionsOf(state).flatMap((transition): Issue[] => {
    if (transition.reenter || !transition.target?.includes(state)) return [];
    const at = transitionPath(transition);
    if (at[0] !== 'invoke' && at[0] !== 'after') return [];
    const [trigger, loss] =
      at[0] === 'after' ? ['after', 'its timer is not set again'] : [at.at(-1), 'no new step starts'];
    const stalls = at[0] === 'invoke' && state.type === 'atomic' && state.invoke.length === 1;
    const cause = `The ${trigger} of ${nameOf(state)} returns to the same state, so ${loss}.`;
    const fix = 'Add `reenter: true` to that transition.';
    return [{ severity: stalls ? 'error' : 'warning', code: 'MissingReenter', state, at, cause, fix }];
  });
}
