import type { DoneActorEvent } from 'xstate';
import { checksThat, type Evidence } from '../shared/evidence/Evidence.js';
import { update } from '../shared/work/moves.js';
import type { Work } from '../shared/work/Work.js';

/** A check that cannot start is no safety net either. */
export function checksDoNotPass({ event }: { event: DoneActorEvent<{ evidence: Evidence }> }): boolean {
  const { checks } = event.output.evidence;
  return [...checksThat('failed', checks), ...checksThat('not started', checks)].length > 0;
}

export const keepUnsafeStart = update((_, { output }: DoneActorEvent<Work>) => {
  const failed = checksThat('failed', output.baseline);
  const reason =
    `The checks fail before any refactoring (${failed.join(', ')}), so they could not show that behaviour is kept. ` +
    'Nothing was changed. Make them pass first, with the bug-fix program if need be.';
  return { ...output, obstacle: failed.length > 0 ? { kind: 'environment', reason } : undefined };
});
