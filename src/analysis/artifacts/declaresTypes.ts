import type { AnyStateMachine } from 'xstate';
import { machinesWithin } from '../../steps/chart.js';
import { allStates } from '../tree.js';

/** Spares all other programs the loading and the work of the type rules. */
export function declaresTypes(root: AnyStateMachine): boolean {
  return [...machinesWithin(root)].flatMap(allStates).some(({ meta }) => (meta?.produces ?? meta?.consumes) != null);
}
