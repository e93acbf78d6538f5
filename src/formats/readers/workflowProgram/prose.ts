import { isObject } from '../../../programs/charts/fields.js';
import { ENDINGS, type Route, type Step, type Template } from '../../procedure/Procedure.js';
import { returnsTo, verdictStep } from '../../procedure/routes.js';
import { bullets, inline, literal, namedValues } from '../../procedure/template.js';
import { withArguments } from '../../procedure/withArguments.js';
import type { Fields } from '../../source/Fields.js';
import type { StepIds } from '../../source/StepIds.js';

/** The step or the ending that a value names. */
export function targetAt(reference: Fields, ids: StepIds): string {
  const id = reference.requiredText();
  if (ids.find(id)) return ids.stateAt(reference);
  if (/^(end|done|completed?|stop|finish(ed)?)$/i.test(id)) return ENDINGS.done;
  return /^(abort(ed)?|fail(ed)?|blocked)$/i.test(id) ? ENDINGS.stopped : ids.stateAt(reference);
}

/** A list, or lines of text, as bullets. */
export function listAt(heading: string, values: Fields): Template {
  const lines = values.items().flatMap((item) => {
    const value = item.whole();
    if (isObject(value)) return namedValues(value, withArguments).join(', ');
    return typeof value === 'string' ? value.split('\n').map((line) => withArguments(line.trim())) : inline(value);
  });
  return bullets(heading, lines.filter(Boolean));
}

/** Keys that only describe a step, each on a line. */
export function detailsOf(entry: Fields, ...keys: readonly string[]): Template {
  return namedValues(entry.pick(...keys), withArguments)
    .map((line) => `- ${line}`)
    .join('\n');
}

export function gateOf(entry: Fields): 'person' | 'agent' | undefined {
  const type = entry.get('gate').text()?.toLowerCase().replaceAll('-', '_') ?? 'none';
  if (['none', 'auto_approval', 'done'].includes(type)) return undefined;
  return type === 'quality_gate' || type === 'test_gate' ? 'agent' : 'person';
}

/** The step that holds a run up at a gate. `ifRefused` is where the source leads it otherwise. */
export function gateSteps(state: string, entry: Fields, ids: StepIds, ifRefused: Route | undefined): Step[] {
  const [keeper, gate] = [gateOf(entry), entry.get('gate')];
  if (!keeper) return [];
  const type = literal(gate.requiredText());
  if (keeper === 'agent') {
    gate.warn('names no command, so the agent judges it.');
    const text = `The work of ${state} must pass its ${type}: its outputs exist, and their checks and tests pass.`;
    const again = ifRefused ?? { to: state, bound: returnsTo(state) };
    return [verdictStep(ids.names.state(`check ${state}`), gate.line, `Check ${state}`, text, again)];
  }
  if (!/^(user.approval|manual.review)$/i.test(type)) gate.warn('is not a gate that is known, so a person is asked.');
  const work = { kind: 'approval', text: `Approve the work of ${state}?` } as const;
  return [{ name: ids.names.state(`approve ${state}`), line: gate.line, work, onFailure: ifRefused && [ifRefused] }];
}
