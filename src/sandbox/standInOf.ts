import {
  type AnyActorLogic,
  type AnyStateMachine,
  and,
  createMachine,
  fromCallback,
  fromPromise,
  fromTransition,
  not,
  or,
  stateIn,
} from 'xstate';
import { isMachine } from '../steps/chart.js';
import { inertStep } from '../steps/inertStep.js';
import { fieldsOf, type Json } from '../values/json.js';
import type { Fields, LogicShape, Shape } from './Shape.js';
import { STEP_KINDS } from './steppedSchema.js';

const combinators = new Map<string, (operand: never) => unknown>(Object.entries({ and, or, not, stateIn }));
/** `check` has advice for these classes, so their stand-ins must be real instances. */
const instances = new Map<string, () => object>([
  ['Date', () => new Date(0)],
  ['Map', () => new Map()],
  ['Set', () => new Set()],
  ['Error', () => new Error()],
]);

/**
 * Builds a machine with the states, steps and meta that the sandbox described, and none of the program's code: each
 * function shows its source, and throws when it is called. `contextOf` gives the shape of a machine's first context.
 */
export function standInOf(
  table: readonly LogicShape[],
  contextOf: (machine: number, input: Json) => Shape,
): AnyStateMachine {
  const built = new Map<number, AnyActorLogic>();

  function logicAt(index: number): AnyActorLogic {
    const shape = table[index] as LogicShape;
    const known = built.get(index);
    if (known) return known;
    if (shape.kind !== 'machine') return remember(index, inertLogic(shape));
    const config = fieldsOf(revive(shape.config));
    if (typeof config.context === 'function')
      config.context = ({ input }: { input: Json }): unknown => revive(contextOf(index, input));
    const machine = remember(index, createMachine(config as never) as AnyStateMachine);
    // Only now, since a machine may be among its own actors.
    const { actors, actions, guards, delays } = fieldsOf(revive(shape.implementations));
    for (const [key, members] of Object.entries({ actors, actions, guards, delays }))
      Object.assign(machine.implementations, { [key]: fieldsOf(members) });
    return machine;
  }

  function remember<T extends AnyActorLogic>(index: number, logic: T): T {
    built.set(index, logic);
    return logic;
  }

  function inertLogic(shape: LogicShape): AnyActorLogic {
    if (shape.kind === 'promise') return fromPromise(refuseCall);
    if (shape.kind === 'data') return fromTransition(refuseCall, undefined);
    if (shape.kind !== 'step') return fromCallback(refuseCall);
    const definition = fieldsOf(revive(shape.definition));
    const kind = STEP_KINDS.find((known) => known === definition.kind);
    if (!kind) throw new Error('The program has a step of an unknown kind.');
    return inertStep({ kind, options: fieldsOf(definition.options) });
  }

  function objectOf(fields: Fields): object {
    return Object.fromEntries(fields.map(([key, member]) => [key, revive(member)]));
  }

  function revive(shape: Shape): unknown {
    if (typeof shape !== 'object' || shape === null) return shape;
    switch (shape[0]) {
      case 'number':
        return Number(shape[1]);
      case 'bigint':
        return 0n;
      case 'list':
        return shape[1].map(revive);
      case 'object':
        return objectOf(shape[1]);
      case 'instance':
        return instances.get(shape[1])?.() ?? new (named(class {}, shape[1]))();
      case 'guard':
        return combinators.get(shape[1])?.(revive(shape[2]) as never);
      case 'logic':
        return logicAt(Number(shape[1]));
      case 'function': {
        const [, name, source, isAsync, fields] = shape;
        const stub = named(isAsync ? async () => {} : () => refuseCall(), name);
        const properties = Object.getOwnPropertyDescriptors(objectOf(fields));
        return Object.defineProperties(stub, { ...properties, toString: { value: () => String(source) } });
      }
      default:
        return undefined;
    }
  }

  const root = logicAt(0);
  if (!isMachine(root)) throw new Error('The default export is not an XState machine.');
  return root;
}

function named<T extends object>(callable: T, name: string): T {
  return Object.defineProperty(callable, 'name', { value: String(name) });
}

function refuseCall(): never {
  throw new Error("That needs the program's code to run outside the sandbox, which it may not.");
}
