import { Names } from '../procedure/Names.js';
import { ENDINGS, NEXT, type Route, type Step } from '../procedure/Procedure.js';
import { hasFailed } from '../procedure/routes.js';
import { variable } from '../procedure/template.js';

/** A step with no `when`, each of whose routes names a state. The last route of each list has no guard. */
export interface Resolved extends Step {
  readonly next: readonly Route[];
  readonly onFailure: readonly Route[];
}

export function namesIn(steps: readonly Step[]): Names {
  const all = steps.flatMap((step) => [step, ...(step.work.kind === 'parallel' ? step.work.tracks : [])]);
  return new Names([...Object.values(ENDINGS), ...all.map(({ name }) => name)]);
}

/** Fills in the usual routes, and gives each condition a state ahead of its step. The first is where a run begins. */
export function resolveSteps(steps: readonly Step[], names: Names, end: string): Resolved[] {
  const entrances = new Map(steps.filter(({ when }) => when).map(({ name }) => [name, names.unique(`maybe-${name}`)]));
  return steps.flatMap((step, index) => {
    const following = step.followedBy ?? steps.find(({ isAside }, at) => at > index && !isAside)?.name ?? end;
    const resolve = (route: Route): Route => {
      const to = route.to === NEXT ? following : route.to;
      return { ...route, to: route.isForced ? to : (entrances.get(to) ?? to) };
    };
    const own = [...joinRoutes(step), ...(step.next ?? [])];
    const next = (own.at(-1) && !own.at(-1)?.guard ? own : [...own, { to: NEXT }]).map(resolve);
    const usual: Route = { to: step.work.kind === 'approval' ? ENDINGS.declined : ENDINGS.failed };
    const onFailure = step.onFailure ?? [usual];
    const goesOn = onFailure.at(-1)?.bound?.otherwise === NEXT;
    const resolved = { ...step, next, onFailure: [...onFailure.map(resolve), ...(goesOn ? next : [])] };
    const [name, { when, line }] = [entrances.get(step.name), step];
    if (!name || !when) return resolved;
    const guards = 'anyOf' in when ? when.anyOf : [`${variable('steps', name, 'holds')} == true`];
    const deciding: Resolved = {
      name,
      line,
      work: 'anyOf' in when ? { kind: 'decision' } : { kind: 'question', text: when.prose },
      next: [...guards.map((guard) => ({ guard, to: step.name })), resolve({ to: NEXT })],
      onFailure: resolved.onFailure.some(({ bound }) => bound) ? [{ to: ENDINGS.failed }] : resolved.onFailure,
    };
    return [deciding, resolved];
  });
}

/** A track always runs to its end, so that no work is cut off. Where it would lead is taken up when all have ended. */
function joinRoutes({ work }: Step): Route[] {
  if (work.kind !== 'parallel') return [];
  const failures = work.tracks.flatMap(({ name, onFailure = [{ to: ENDINGS.failed }] }) =>
    onFailure.filter(({ to }) => to !== NEXT).map((route) => ({ ...route, guard: hasFailed(name) })),
  );
  return [...failures, ...work.tracks.flatMap(({ next = [] }) => next.filter(({ guard }) => guard))];
}
