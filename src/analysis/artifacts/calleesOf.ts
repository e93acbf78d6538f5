import type { AnyActorLogic, AnyStateMachine, AnyStateNode } from 'xstate';
import type { Program } from '../../programs/Program.js';
import { actorLogicOf, isFanOut, isMachine } from '../../steps/chart.js';
import { stepDefinitionOf } from '../../steps/inertStep.js';
import { fieldsOf, isRecord } from '../../values/json.js';
import { literalInputOf } from '../lint/literalInputOf.js';
import { programNamesIn } from '../written/programNamesIn.js';

/** The child machines that a state runs, and the names of the programs. A fanOut counts as its `each`. */
export function calleesOf(state: AnyStateNode, { source }: Program): (AnyStateMachine | string)[] {
  if (source) return programNamesIn(source.chart, state).filter((name) => name !== undefined);
  return state.invoke.flatMap(({ src, input }) => calleesIn(actorLogicOf(state.machine, String(src)), input));
}

function calleesIn(logic: AnyActorLogic | undefined, input: unknown): (AnyStateMachine | string)[] {
  if (isMachine(logic)) {
    if (!isFanOut(logic)) return [logic];
    const items = isRecord(input) && Array.isArray(input.items) ? input.items : [undefined];
    return items.flatMap((item) => calleesIn(actorLogicOf(logic, 'each'), item));
  }
  if (!logic || stepDefinitionOf(logic)?.kind !== 'program') return [];
  const { name } = typeof input === 'function' ? literalInputOf(String(input)) : fieldsOf(input);
  return typeof name === 'string' ? [name] : [];
}
