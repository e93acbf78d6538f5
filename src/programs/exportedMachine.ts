import type { AnyStateMachine } from 'xstate';
import { isMachine } from '../steps/chart.js';
import { isRecord } from '../values/json.js';

export function exportedMachine(exports: unknown): AnyStateMachine {
  const machine = [exports, isRecord(exports) && exports.default].find(isMachine);
  if (machine) return machine;
  throw new Error(
    'The default export is not an XState machine. Write `export default setup({…}).createMachine({…})`, ' +
      "or begin a helper file's name with an underscore.",
  );
}
