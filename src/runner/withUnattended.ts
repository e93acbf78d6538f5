import { openOfKind, type Snapshot } from '../runs/Run.js';
import type { Unattended } from '../runs/Unattended.js';
import { cloneJson, deepFreeze } from '../values/json.js';

/** A snapshot with this as its `unattended`, less the setbacks of steps that are over. */
export function withUnattended(snapshot: Snapshot, unattended: Unattended): Snapshot {
  const open = new Set(openOfKind(snapshot.state, 'instruction').map(({ node }) => `${node.ticket.id}`));
  const setbacks = Object.fromEntries(Object.entries(unattended.setbacks).filter(([id]) => open.has(id)));
  return deepFreeze({ ...snapshot, unattended: cloneJson({ ...unattended, setbacks }) });
}
