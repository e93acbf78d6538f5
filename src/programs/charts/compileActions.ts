import { assign, raise } from 'xstate';
import { isRecord, type JsonObject, setOwn } from '../../values/json.js';
import { asText, quote } from '../../values/text.js';
import { below, ChartError } from './ChartError.js';
import type { Compilation } from './Compilation.js';
import { hasTemplate } from './compileTemplate.js';
import type { Written } from './Drawing.js';
import { field, nameAt, textOf } from './fields.js';
import type { Memory, Moment } from './Memory.js';
import { millisecondsOf } from './millisecondsOf.js';

/** XState's types for actions are of no use to a machine that is put together at run time. */
export type Action = object;

export function remember(change: (moment: Moment) => Partial<Memory>): Action {
  return assign((moment) => change(moment as unknown as Moment));
}

/** Stores the result that the event brings, as `steps.<state>`. */
export function keepResult({ results }: Compilation): Action {
  return remember((moment) => ({ steps: results.after(moment) }));
}

export function raiseFrom(event: (moment: Moment) => { type: string }, delay?: number): Action {
  return raise((moment) => event(moment as unknown as Moment), { delay });
}

export function compileActions(compilation: Compilation, actions: readonly Written[]): Action[] {
  return actions.map((action) => {
    const assignment = assignmentOf(action);
    if (assignment) {
      warnOfSlips(compilation, assignment);
      const render = compilation.template(assignment);
      return remember((moment) => ({
        context: { ...moment.context.context, ...(render(compilation.results.scopeAt(moment)) as JsonObject) },
      }));
    }
    const raised = raisedBy(action);
    if (raised) {
      const { type, event, delay } = raised;
      if (!hasTemplate(event.value)) return raise({ ...event.value, type }, { delay });
      const render = compilation.template(event);
      return raiseFrom((moment) => ({ ...(render(compilation.results.scopeAt(moment)) as JsonObject), type }), delay);
    }
    if (isRecord(action.value) && !('type' in action.value || 'name' in action.value)) {
      throw new ChartError(action, 'has no `type`. Write an action like { type: assign, params: { tries: 0 } }.');
    }
    const type = nameAt(action);
    const problem = `is the unknown action ${quote(type)}, which does nothing. A chart has { type: assign, params: { key: value } } and { type: raise, params: { event: NAME } }.`;
    compilation.warn(action, 'DrawnAction', problem);
    setOwn(compilation.actions, type, () => {});
    return { type };
  });
}

/** A guard is a bare expression, which makes it natural to write one here too. */
function warnOfSlips(compilation: Compilation, assignment: Written<JsonObject>): void {
  for (const [key, value] of Object.entries(assignment.value)) {
    const site = below(assignment, key);
    if (key.includes('.'))
      compilation.warn(
        site,
        'LiteralAssign',
        'sets a key with a dot in its name, not a nested one. Assign the whole object.',
      );
    if (typeof value === 'string' && /^(params|context|event|steps)[.[]/.test(value) && !hasTemplate(value)) {
      compilation.warn(
        site,
        'LiteralAssign',
        `is stored as the text ${quote(value)}. To compute it, write a template: "{{ context.tries | plus: 1 }}".`,
      );
    }
  }
}

/** What an `assign` action sets. Stately's own, with an `assignment` in JavaScript, is an unknown action. */
export function assignmentOf({ value, ...site }: Written): Written<JsonObject> | undefined {
  if (!isRecord(value) || !isRecord(value.params)) return undefined;
  const isAssign = value.type === 'assign' || (value.type === 'xstate.assign' && !('assignment' in value.params));
  return isAssign ? { ...field(site, value, 'params'), value: value.params } : undefined;
}

interface Raised {
  readonly type: string;
  readonly event: Written<JsonObject>;
  readonly delay?: number;
}

export function raisedBy({ value, ...site }: Written): Raised | undefined {
  if (!isRecord(value) || (value.type !== 'raise' && value.type !== 'xstate.raise')) return undefined;
  const params = field(site, value, 'params');
  const [holder, holderSite] = isRecord(params.value) ? [params.value, params] : [value, site];
  const event = 'event' in holder ? field(holderSite, holder, 'event') : params;
  const type = textOf(isRecord(event.value) ? event.value.type : event.value);
  if (type === undefined) return undefined;
  if (hasTemplate(type) || type.startsWith('xstate.')) {
    throw new ChartError(event, "must be the plain name of one of the chart's own events. To choose one, use guards.");
  }
  const delay = holder.delay == null ? undefined : millisecondsOf(asText(holder.delay));
  if (holder.delay != null && delay === undefined) {
    throw new ChartError(field(holderSite, holder, 'delay'), 'must be milliseconds, or a time such as 30s.');
  }
  return { type, event: { ...event, value: isRecord(event.value) ? event.value : {} }, delay };
}
