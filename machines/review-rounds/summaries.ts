import type { Context } from './context.js';

export function converged({ round, fixed, declined, unresolved }: Context, reason: string) {
  return {
    rounds_executed: round,
    converged: true,
    reason,
    total_fixed: fixed,
    total_wontfix: declined,
    last_unresolved: unresolved,
  };
}

export function ranOutOfRounds({ round, fixed, declined, unresolved, document }: Context) {
  return {
    reason:
      `Round ${round} was the last that max_rounds allows, and it still changed code, which no review has seen since. ` +
      `In all, ${fixed} fixed and ${declined} declined; ${unresolved} unresolved in ${document}. ` +
      'Read that document, and start another run to review the last fixes.',
  };
}

export function gaveUp({ round, obstacle, document }: Context) {
  const latest = document ? ` The latest review is in ${document}.` : '';
  return { reason: `The agent could not finish round ${round}.${latest} It said: ${obstacle}` };
}
