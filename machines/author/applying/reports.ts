import type { ApprovalInput } from 'stepchart';
import type { Applied } from 'stepchart/kit';
import { bullets, paragraphs } from '../../shared/text.js';
import { labelOf } from '../components/Component.js';
import { type Outcome, passed } from '../Outcome.js';
import type { Order, Planned } from './plan.js';

export interface Context {
  readonly order: Order;
  readonly planned?: Planned;
  readonly applied?: Applied;
}

export function approvalPrompt({ order: { action, components, notes }, planned }: Context): ApprovalInput {
  const { plan, open_runs = [], dependents = [] } = planned ?? {};
  const questions = {
    install: 'Install these files? Reject with a note to have them changed, or without one to stop.',
    delete: `Delete the ${components.map(labelOf).join(' and the ')}? It can be rolled back.`,
    rollback: `Roll back the apply ${plan?.undoes}?`,
  };
  const text = paragraphs(
    questions[action],
    notes,
    bullets(action === 'delete' ? 'These run it or name it, and may break:' : 'These run it or name it:', dependents),
    bullets(
      'These open runs keep the version that they began with:',
      open_runs.map(({ id, program }) => `${program} ${id}`),
    ),
    plan?.preview,
  );
  return { text };
}

export function reportOf({ order, planned, applied }: Context) {
  const { id = '', files = [] } = applied ?? {};
  const { open_runs = [], dependents = [] } = planned ?? {};
  const scope = order.scope === 'user' ? ' --param scope=user' : '';
  const migrations = order.action === 'install' ? open_runs : [];
  return {
    ...outcomeOf(order, files),
    apply: id,
    files,
    open_runs,
    dependents,
    next: [
      ...migrations.map((run) => `To move an open run to the new version: stepchart migrate ${run.id}`),
      `To undo this: stepchart start author --param mode=rollback --param apply=${id}${scope}`,
    ],
  };
}

export type Report = ReturnType<typeof reportOf>;

function outcomeOf({ action }: Order, files: Applied['files']): Outcome {
  const done = { install: 'It is installed.', delete: 'It is deleted.', rollback: 'It is rolled back.' };
  const reasons = files.flatMap(({ path, decision, aside }) => {
    if (!decision.startsWith('conflict')) {
      const isRival = action === 'install' && path.endsWith('.candidate');
      return isRival ? `Your program of that name stays. The new one is in ${path}.` : [];
    }
    const advice = aside ? ` Merge ${aside} into it.` : action === 'delete' ? ' Delete it by hand.' : '';
    return `${path} is yours, or you have edited it, so it stays.${advice}`;
  });
  if (reasons.length === 0) return passed(done[action]);
  return {
    verdict: reasons.length < files.length ? 'WARN' : 'FAIL',
    failure_kind: 'conflict',
    reason: reasons.join(' '),
  };
}
