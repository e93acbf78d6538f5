import type { AnyStateMachine } from 'xstate';
import type { Bundle } from '../programs/Bundle.js';
import { chartIn } from '../programs/charts/chartBundle.js';
import { compileChart } from '../programs/charts/compileChart.js';
import { liquid } from '../programs/charts/liquid.js';
import type { LoadedBundle } from '../programs/loadBundle.js';
import { withLoadingLimit } from '../programs/withTimeLimit.js';
import type { Json } from '../values/json.js';
import { Guest } from './Guest.js';
import type { LogicShape, Request, Shape } from './Shape.js';
import { standInOf } from './standInOf.js';
import { refuseBreaches } from './stepRules.js';

/** What is left of a program outside the sandbox. */
export interface Sandboxed {
  readonly guest: Guest;
  /** Throws at a step that shows it needs more than the sandbox gives. */
  refuseBreaches(): void;
  /** While `task` runs, and only then, the `context` functions of the machine work. */
  withContexts<T>(task: () => T): Promise<T>;
}

/** Runs a bundle's code in the sandbox, and gives a machine that has its shape. Throws whatever that code does. */
export async function loadSandboxed({ hash, code }: Bundle): Promise<LoadedBundle> {
  const guest = new Guest({ hash, code });
  const chart = chartIn(code);
  let asking: ((request: Request) => unknown) | undefined;
  let machine: AnyStateMachine;
  if (chart) {
    // Compiling a chart only reads it. Its templates are rendered in the sandbox.
    liquid();
    machine = withLoadingLimit(() => compileChart(chart).machine);
  } else {
    const table = (await guest.visit((ask) => ask({ type: 'shape' }))) as LogicShape[];
    const contextOf = (index: number, input: Json): Shape =>
      asking?.({ type: 'context', machine: index, input }) as Shape;
    machine = withLoadingLimit(() => standInOf(table, contextOf));
  }

  async function withContexts<T>(task: () => T): Promise<T> {
    if (chart) return task();
    return guest.visit((ask) => {
      asking = ask;
      try {
        return task();
      } finally {
        asking = undefined;
      }
    });
  }
  return {
    hash,
    code,
    machine,
    sandbox: { guest, withContexts, refuseBreaches: () => refuseBreaches(machine, chart) },
  };
}
