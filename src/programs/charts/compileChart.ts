import { type AnyStateMachine, createMachine } from 'xstate';
import { markAsChart, statesOf } from '../../steps/chart.js';
import { completionEventOf } from '../../steps/eventNames.js';
import { requirementsOf } from '../../steps/requirements.js';
import { deepFreeze, isRecord, type Json } from '../../values/json.js';
import { quote } from '../../values/text.js';
import type { Finding } from '../Finding.js';
import { below, ChartError } from './ChartError.js';
import { Compilation } from './Compilation.js';
import { compileState } from './compileState.js';
import { isStepName } from './compileStep.js';
import { hasTemplate } from './compileTemplate.js';
import type { DrawnState } from './Drawing.js';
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
  const context = isRecord(root.config.context) ? root.config.context : {};
  if (hasTemplate(context)) {
    const problem = 'holds a template, which is not rendered there. Set the value with an `assign` action in `entry`.';
    compilation.warn(below(root, 'context'), 'TemplateInContext', problem);
  }
  const canEnd = hasFinal(root);
  if (!canEnd) {
    const problem = 'has no final state, so a run goes on until it is closed. Give its last state `type: final`.';
    compilation.warn(root, 'NoFinalState', problem);
  }
  const machine = createMachine(
    {
      ...config,
      id: root.id === '(machine)' ? undefined : root.id,
      context: ({ input }: { input: Json | undefined }): Memory => ({ params: input ?? {}, context, steps: {} }),
      output: outputOf(root, config.output as Output | undefined),
    } as never,
    { actors, guards, actions } as never,
  );
  // A drawing may end in a state that is not final. A real step whose outcome led nowhere is a stall there too.
  const isRealStep = (src: string): boolean => /^(instruction|command|approval|fanOut|program)( \d+)?@/.test(src);
  markAsChart(machine, { mayRest: (ended) => (!canEnd || compilation.isOnlyDrawn) && !ended.some(isRealStep) });
  compilations.set(machine, compilation);
  return { machine, findings: () => findingsOn(machine) };
}

type Output = (moment: Moment) => unknown;

/** A run that aborts may not have come to the steps that its summary reads, and must not fail for that. */
function outputOf(root: DrawnState, output: Output | undefined): Output {
  const aborts = root.children.filter(({ config }) => [config.tags].flat().includes('abort'));
  return (moment) => {
    try {
      return output ? output(moment) : moment.event.output;
    } catch (error) {
      if (aborts.some((state) => moment.event.type === completionEventOf(state))) return moment.event.output;
      throw error;
    }
  };
}

/** Gates that name a state whose work was only drawn, and so is whatever the agent says it is. */
function drawnGates(machine: AnyStateMachine, compilation: Compilation): Finding[] {
  const drawn = new Map([...compilation.byId.values()].map((state) => [state.state, state]));
  return [...statesOf(machine)].flatMap(([path, state]) =>
    requirementsOf(state)
      .filter(({ step }) => !drawn.get(step)?.invokes.some(({ src }) => isStepName(src)))
      .map(
        ({ step }): Finding => ({
          severity: 'warning',
          code: 'DrawnGate',
          message: `State ${quote(path)} requires ${quote(step)}, which was only drawn, so the agent's word opens this gate. Give that state a command or an approval.`,
          state: path || undefined,
          at: [...(drawn.get(path)?.at ?? []), 'meta', 'requires'],
        }),
      ),
  );
}

/** What the compiler has to say about a machine that it made. A bundle gives only the machine. */
export function findingsOn(machine: AnyStateMachine): Finding[] {
  const compilation = compilations.get(machine);
  return compilation
    ? [...findUnknownNames(compilation), ...compilation.warnings, ...drawnGates(machine, compilation)]
    : [];
}

function hasFinal({ type, children }: DrawnState): boolean {
  return type === 'parallel'
    ? children.every(hasFinal)
    : type === 'final' || children.some((child) => child.type === 'final');
}
