import type { AnyMachineSnapshot, AnyStateNode, StateValue } from 'xstate';
import { resolveGuard } from '../../steps/implementations.js';

const EITHER = [true, false];

/** How a guard can come out. Only `stateIn` is known, and only while no hidden region could be what it asks about. */
export function guardOutcomes(
  written: unknown,
  snapshot: AnyMachineSnapshot,
  hidden: ReadonlySet<AnyStateNode>,
): boolean[] {
  if (!written) return [true];
  const guard = resolveGuard(snapshot.machine, written);
  if (!guard?.check) return EITHER;
  try {
    if (guard.stateValue !== undefined) {
      const asked = statesNamedBy(guard.stateValue, snapshot.machine.root);
      return asked.some((state) => hidden.has(state)) ? EITHER : [guard.check(snapshot, {}, guard)];
    }
    // `not`, `and` and `or` are monotone in each part, so the two extremes give every outcome.
    const parts = (guard.guards ?? []).map((part) => guardOutcomes(part, snapshot, hidden));
    const outcomes = [0, -1].map((end) =>
      guard.check?.(snapshot, {}, { guards: parts.map((part) => () => part.at(end)) }),
    );
    return EITHER.filter((outcome) => outcomes.includes(outcome));
  } catch {
    return EITHER;
  }
}

function statesNamedBy(value: StateValue | undefined, within: AnyStateNode): AnyStateNode[] {
  if (typeof value === 'string')
    return [within.machine.getStateNodeById(value[0] === '#' ? value : `#${within.id}.${value}`)];
  return Object.entries(value ?? {}).flatMap(([key, inner]) => {
    const state = within.states[key];
    return state ? [state, ...statesNamedBy(inner, state)] : [];
  });
}
