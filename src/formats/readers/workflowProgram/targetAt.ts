import { ENDINGS } from '../../procedure/Procedure.js';
import type { Fields } from '../../source/Fields.js';
import type { StepIds } from '../../source/StepIds.js';

/** The step or the ending that a value names. */
export function targetAt(reference: Fields, ids: StepIds): string {
  const id = reference.requiredText();
  if (ids.find(id)) return ids.stateAt(reference);
  if (/^(end|done|completed?|stop|finish(ed)?)$/i.test(id)) return ENDINGS.done;
  return /^(abort(ed)?|fail(ed)?|blocked)$/i.test(id) ? ENDINGS.stopped : ids.stateAt(reference);
}
