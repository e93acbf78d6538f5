import { type AnyEventObject, type AnyStateMachine, createMachine } from 'xstate';
import type { Machines } from '../engine/Command.js';
import { markAsChart } from '../steps/chart.js';
import { program } from '../steps/program.js';

/** Takes the place of all that is above a `program` step. Its one child is that step, whose ending is its output. */
const holder = createMachine(
  {
    initial: 'holding',
    states: {
      holding: { on: { 'xstate.done.actor.*': 'ended', 'xstate.error.actor.*': 'ended' } },
      ended: {
        type: 'final',
        output: ({ event }: { event: AnyEventObject }) => ({ output: event.output, error: event.error }),
      },
    },
    output: ({ event }: { event: AnyEventObject }) => event.output,
  },
  { actors: { step: program() } },
);
// Whether a run has stalled shows only in the whole of it.
markAsChart(holder, { mayRest: () => true });

/** The code for one program's part of a run. */
export function machinesOfPart(machine: AnyStateMachine, isNested: boolean, locate: Machines['locate']): Machines {
  return { root: isNested ? holder : machine, pinned: () => machine, locate };
}
