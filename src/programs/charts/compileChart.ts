import { type AnyStateMachine, createMachine } from 'xstate';
import type { Finding } from '../../analysis/Finding.js';
import { markAsChart } from '../../steps/chart.js';
import { deepFreeze, type Json } from '../../values/json.js';
import { below, ChartError } from './ChartError.js';
import { Compilation } from './Compilation.js';
import { compileState } from './compileState.js';
import { hasTemplate } from './compileTemplate.js';
import { isObject } from './fields.js';
import { findUnknownNames } from './findUnknownNames.js';
import type { Memory, Moment } from './Memory.js';

export interface CompiledChart {
  readonly machine: AnyStateMachine;
  findings(): Finding[];
}

const compilations = new WeakMap<AnyStateMachine, Compilation>();

/** Makes an ordinary XState machine of a chart. It reads no file. Throws ChartError. */
export function compileChart(chart: Json): CompiledChart {
  const compilation = new Compilation(deepFreeze(chart));
  const { root, actors, guards, actions } = compilation;
  if (root.children.length === 0) {
    throw new ChartError(root, 'has no `states`. If the file is not a program, begin its name with an underscore.');
  }
  const config = compileState(compilation, root);
  const context = isObject(root.config.context) ? root.config.context : {};
  if (hasTemplate(context)) {
    const problem = 'holds a template, which is not rendered there. Set the value with an `assign` action in `entry`.';
    compilation.warn(below(root, 'context'), 'TemplateInContext', problem);
  }
  const canEnd = root.type === 'parallel' ? root.children.every(hasFinal) : hasFinal(root);
  if (!canEnd) {
    const problem = 'has no final state, so a run goes on until it is closed. Give its last state `type: final`.';
    compilation.warn(root, 'NoFinalState', problem);
  }
  const machine = createMachine(
    {
      ...config,
      id: root.id === '(machine)' ? undefined : root.id,
      context: ({ input }: { input: Json | undefined }): Memory => ({ params: input ?? {}, context, steps: {} }),
      output: config.output ?? (({ event }: Moment) => event.output),
    } as never,
    { actors, guards, actions } as never,
  );
  // A drawing may end in a state that is not final. A real step whose outcome led nowhere is a stall there too.
  const isRealStep = (src: string): boolean => /^(instruction|command|approval|fanOut|program)( \d+)?@/.test(src);
  markAsChart(machine, { mayRest: (ended) => (!canEnd || compilation.isOnlyDrawn) && !ended.some(isRealStep) });
  compilations.set(machine, compilation);
  return { machine, findings: () => findingsOn(machine) };
}

/** What the compiler has to say about a machine that it made. A bundle gives only the machine. */
export function findingsOn(machine: AnyStateMachine): Finding[] {
  const compilation = compilations.get(machine);
  return compilation ? [...findUnknownNames(compilation), ...compilation.warnings] : [];
}

function hasFinal({ type, children }: Compilation['root']): boolean {
  return type === 'parallel'
    ? children.every(hasFinal)
    : type === 'final' || children.some((child) => child.type === 'final');
}
