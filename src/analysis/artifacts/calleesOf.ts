import type { AnyActorLogic, AnyStateMachine, AnyStateNode } from 'xstate';
import type { Program } from '../../programs/Program.js';
import { actorLogicOf, isFanOut, isMachine } from '../../steps/chart.js';
import { stepDefinitionOf } from '../../steps/inertStep.js';
import { getOwn, isRecord } from '../../values/json.js';
import { literalInputOf } from '../lint/literalInputOf.js';
import { sourcePath } from '../place/sourcePath.js';

/** The child machines that a state runs, and the names of the programs. A fanOut counts as its `each`. */
export function calleesOf(state: AnyStateNode, { source }: Program): (AnyStateMachine | string)[] {
  if (source) {
    // A chart's inputs are compiled to functions, so the names are read from its source.
    const written = sourcePath(state.path, ['invoke']).reduce<unknown>(fieldOf, source.chart);
    return [written].flat().flatMap(namesInChart);
  }
  return state.invoke.flatMap(({ src, input }) => calleesIn(actorLogicOf(state.machine, String(src)), input));
}

function calleesIn(logic: AnyActorLogic | undefined, input: unknown): (AnyStateMachine | string)[] {
  if (isMachine(logic)) {
    if (!isFanOut(logic)) return [logic];
    const items = isRecord(input) && Array.isArray(input.items) ? input.items : [undefined];
    return items.flatMap((item) => calleesIn(actorLogicOf(logic, 'each'), item));
  }
  if (!logic || stepDefinitionOf(logic)?.kind !== 'program') return [];
  const name = fieldOf(typeof input === 'function' ? literalInputOf(String(input)) : input, 'name');
  return typeof name === 'string' ? [name] : [];
}

function namesInChart(invoke: unknown): string[] {
  const [src, input] = [fieldOf(invoke, 'src'), fieldOf(invoke, 'input')];
  if (src === 'fanOut') return namesInChart(fieldOf(input, 'each'));
  const name = fieldOf(input, 'name');
  return src === 'program' && typeof name === 'string' ? [name] : [];
}

function fieldOf(value: unknown, key: string | number): unknown {
  return isRecord(value) ? getOwn(value, String(key)) : undefined;
}
