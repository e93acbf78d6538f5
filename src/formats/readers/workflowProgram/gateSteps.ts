import type { Route, Step } from '../../procedure/Procedure.js';
import { returnsTo, verdictStep } from '../../procedure/routes.js';
import { literal } from '../../procedure/template.js';
import type { Fields } from '../../source/Fields.js';
import type { StepIds } from '../../source/StepIds.js';

/** Who decides at the gate of a stage or a node, if it has one. */
export function deciderOf(entry: Fields): 'person' | 'agent' | undefined {
  const type = entry.get('gate').text()?.toLowerCase().replaceAll('-', '_') ?? 'none';
  if (['none', 'auto_approval', 'done'].includes(type)) return undefined;
  return type === 'quality_gate' || type === 'test_gate' ? 'agent' : 'person';
}

/** The step that holds a run up at a gate. `ifRefused` is where the source leads it otherwise. */
export function gateSteps(state: string, entry: Fields, ids: StepIds, ifRefused: Route | undefined): Step[] {
  const [decider, gate] = [deciderOf(entry), entry.get('gate')];
  if (!decider) return [];
  const type = literal(gate.requiredText());
  if (decider === 'agent') {
    gate.warn('names no command, so the agent judges it.');
    const text = `The work of ${state} must pass its ${type}: its outputs exist, and their checks and tests pass.`;
    const again = ifRefused ?? { to: state, bound: returnsTo(state) };
    return [verdictStep(ids.names.state(`check ${state}`), gate.line, `Check ${state}`, text, again)];
  }
  if (!/^(user.approval|manual.review)$/i.test(type)) gate.warn('is not a gate that is known, so a person is asked.');
  const work = { kind: 'approval', text: `Approve the work of ${state}?` } as const;
  return [{ name: ids.names.state(`approve ${state}`), line: gate.line, work, onFailure: ifRefused && [ifRefused] }];
}
