import type { AnyActorLogic, AnyStateMachine } from 'xstate';
import { kindOfLogic } from '../engine/internals.js';
import type { StepNode } from '../engine/RunState.js';
import { MachineMistake } from '../programs/refuseMistakes.js';
import { actorLogicOf, isMachine, machinesWithin, statePath, statesOf } from '../steps/chart.js';
import { stepDefinitionOf } from '../steps/inertStep.js';
import { fieldsOf, type JsonObject } from '../values/json.js';
import { quote } from '../values/text.js';

const COMMAND_FIELDS = ['argv', 'env', 'cwd', 'stdin'];

/** What a step does that the sandbox does not allow, as the end of a sentence. */
function breachOf(kind: unknown, input: unknown): string | undefined {
  if (kind === 'effect') {
    return 'an effect or a promise, which the sandbox does not allow. Have an instruction or a named check do that work.';
  }
  const field = kind === 'command' && COMMAND_FIELDS.find((key) => fieldsOf(input)[key] != null);
  return field
    ? `a command with \`${field}\`, which the sandbox does not allow. A command may only name a check from your own settings: { check: "test" }.`
    : undefined;
}

export function breachAt({ kind, input, ticket }: StepNode): string | undefined {
  const breach = breachOf(kind, input);
  return breach && `The step in state ${quote(ticket.state)} is ${breach}`;
}

/** Throws at a step that can be seen, without a run, to need more than the sandbox gives. */
export function refuseBreaches(root: AnyStateMachine, chart: JsonObject | undefined): void {
  for (const machine of machinesWithin(root)) {
    for (const state of statesOf(machine).values()) {
      // A chart's inputs are compiled to functions, so they are read from its source.
      const written = state.path.reduce((parent, key) => fieldsOf(fieldsOf(parent.states)[key]), fieldsOf(chart));
      const breaches = chart
        ? [machine === root && written.invoke].flat().map(breachInChart)
        : state.invoke.map(({ src, input }) => breachInCode(actorLogicOf(machine, String(src)), input));
      const breach = breaches.find(Boolean);
      if (breach)
        throw new MachineMistake(state, `State ${quote(statePath(state) || machine.id)} invokes ${breach}`, ['invoke']);
    }
    for (const [name, logic] of Object.entries(machine.implementations.actors)) {
      const breach = breachInCode(logic as AnyActorLogic, undefined);
      if (breach) throw new MachineMistake(machine.root, `The actor ${quote(name)} is ${breach}`);
    }
  }
}

function breachInCode(logic: AnyActorLogic | undefined, input: unknown): string | undefined {
  if (!logic) return undefined;
  if (!isMachine(logic))
    return breachOf(kindOfLogic(logic) === 'promise' ? 'effect' : stepDefinitionOf(logic)?.kind, input);
  const { items } = fieldsOf(input);
  if (logic.id !== 'fanOut' || !Array.isArray(items)) return undefined;
  return items.map((item) => breachInCode(actorLogicOf(logic, 'each'), item)).find(Boolean);
}

function breachInChart(invoke: unknown): string | undefined {
  const { src, input } = fieldsOf(invoke);
  if (src === 'fanOut') return breachInChart(fieldsOf(input).each);
  // Any other name in a chart is a drawn actor, which is asked of the agent.
  return src === 'command' ? breachOf(src, input) : undefined;
}
