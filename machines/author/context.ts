import type { Order } from './applying/plan.js';
import type { Brief } from './Brief.js';
import { labelOf } from './components/Component.js';
import { type Outcome, passed } from './Outcome.js';
import type { Params } from './params.js';
import type { Validation } from './reviewing/validate.js';
import { noRequest, type Understanding } from './understanding/Request.js';

export interface Context extends Brief {
  readonly understood?: Understanding;
  /** Why the last step failed. */
  readonly problem: string;
  readonly problems: number;
  readonly validation: Validation;
  readonly outcome?: Outcome;
}

export function initialContext(params: Params): Context {
  const validation = { findings: [], places: [] };
  return { params, request: noRequest, survey: { existing: '', lessons: '' }, problem: '', problems: 0, validation };
}

export function briefOf({ params, request, survey }: Context): Brief {
  return { params, request, survey };
}

/** Whether the params leave nothing to ask. */
export function isSettled({ mode, name, apply, goal }: Params): boolean {
  return mode !== undefined && mode !== 'create' && mode !== 'update' && Boolean(name || apply || !goal.trim());
}

export function removalOf({ params, request: { mode, scope, targets } }: Context): Order {
  return { action: mode === 'rollback' ? 'rollback' : 'delete', scope, components: targets, id: params.apply };
}

export function summaryOf({ request: { mode, scope, targets }, outcome }: Context) {
  const { verdict, failure_kind, reason, ...details } =
    outcome ?? passed(`Nothing was made, since the ${targets.map(labelOf).join()} does this already.`);
  const components = targets.map(({ kind, name }) => ({ kind, name }));
  return { verdict, failure_kind, reason, mode: mode === 'nothing' ? 'create' : mode, scope, components, ...details };
}
