import { quote } from '../../values/text.js';
import { ENDINGS, NEXT, type Procedure, type Template } from '../procedure/Procedure.js';
import { bullets, literal, paragraphs, showParam } from '../procedure/template.js';
import { type Programs, placeChild } from './placeChild.js';
import { namesIn, type Resolved, resolveSteps } from './resolveSteps.js';
import { assign, SharedValues } from './SharedValues.js';
import { StateBuilder } from './StateBuilder.js';
import { schemaOf } from './schemaOf.js';

export const SHARED_KEY = 'x-shared';

const COUNTS = {
  steps_executed: '{{ context.succeeded | plus: context.failed }}',
  steps_succeeded: '{{ context.succeeded }}',
  steps_failed: '{{ context.failed }}',
};
const REASONS: Readonly<Record<string, Template>> = {
  [ENDINGS.failed]: 'A step failed. {{ context.failure }}',
  [ENDINGS.declined]: 'An approval was refused. {{ context.failure }}',
  [ENDINGS.rolledBack]: 'A step failed, and the rollback was run.\n{{ context.results }}',
  [ENDINGS.stopped]: 'The workflow was stopped.\n{{ context.results }}',
  [ENDINGS.outOfRounds]: 'A loop reached its bound.\n{{ context.results }}',
  [ENDINGS.timedOut]: 'The workflow ran out of time.',
};

/** The one way from a procedure to a chart. */
export function buildChart(
  name: string,
  procedure: Procedure,
  programs: Programs,
  warn: (line: number, message: string) => void,
): Record<string, unknown> {
  const { description, about, params, timeoutSeconds, counts = false } = procedure;
  const placed = procedure.steps.map((step) => {
    if (step.work.kind !== 'child') return step;
    const work = placeChild(step.work, params, programs, (message) => warn(step.line, message));
    if (work.kind === 'child' && work.text)
      warn(
        step.line,
        'The child runs as a program, which is not told the text of this step. That is kept as its description.',
      );
    return { ...step, work };
  });
  const names = namesIn(placed);
  const all = resolveSteps(placed, names, ENDINGS.done);
  const reached = reachedIn(all);
  for (const step of placed.filter((one) => !reached.has(one.name))) {
    warn(step.line, `Nothing leads to the step ${quote(step.name)}, so it is left out.`);
  }
  if (timeoutSeconds) reached.add(ENDINGS.timedOut);
  const shared = new SharedValues(counts);
  const states = new StateBuilder(shared, names).statesOf(all.filter((step) => reached.has(step.name)));
  const endings = Object.values(ENDINGS).filter((ending) => reached.has(ending));
  return {
    id: name,
    description,
    meta: { params: schemaOf(params), source: Object.keys(about).length > 0 ? about : undefined },
    [SHARED_KEY]: shared.values,
    context: shared.context,
    entry: assign({ briefing: briefingOf(name, procedure) }),
    after: timeoutSeconds ? { [`${timeoutSeconds}s`]: `.${ENDINGS.timedOut}` } : undefined,
    initial: all[0]?.name,
    states: { ...states, ...Object.fromEntries(endings.map((ending) => [ending, finalState(ending, procedure)])) },
  };
}

function reachedIn(steps: readonly Resolved[]): Set<string> {
  const byName = new Map(steps.map((step) => [step.name, step]));
  const reached = new Set(steps.slice(0, 1).map(({ name }) => name));
  for (const name of reached) {
    const { next = [], onFailure = [], work } = byName.get(name) ?? {};
    const canFail = work?.kind !== 'decision' && work?.kind !== 'parallel';
    for (const { to, bound } of canFail ? [...next, ...onFailure] : next) {
      reached.add(to);
      if (bound && bound.otherwise !== NEXT) reached.add(bound.otherwise ?? ENDINGS.outOfRounds);
    }
  }
  return reached;
}

/** What every instruction is told. */
function briefingOf(name: string, { description, params, rules }: Procedure): Template {
  const given = params.map((param) => `${literal(param.name)}: ${showParam(param, '(not given)')}`);
  const text = paragraphs(
    `## About the workflow ${name}`,
    description && literal(description),
    bullets('Its params:', given),
    rules,
    'Do only the step above. If it fails or cannot be done, send `error` with the cause in place of a result.',
  );
  return `${text}\n`;
}

function finalState(ending: string, { counts, output, failureMessage }: Procedure): object {
  if (ending === ENDINGS.done) {
    return { type: 'final', output: { ...(counts ? COUNTS : { results: '{{ context.results }}' }), ...output } };
  }
  const tally = `Steps executed: ${COUNTS.steps_executed}, succeeded: ${COUNTS.steps_succeeded}, failed: ${COUNTS.steps_failed}.`;
  const reason = [failureMessage, REASONS[ending], counts && tally].filter(Boolean).join('\n');
  return { type: 'final', tags: 'abort', output: { reason } };
}
