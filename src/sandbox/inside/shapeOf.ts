import { type AnyActorLogic, type AnyStateMachine, and, not, or, stateIn } from 'xstate';
import { kindOfLogic } from '../../engine/internals.js';
import { isMachine } from '../../steps/chart.js';
import { stepDefinitionOf } from '../../steps/inertStep.js';
import type { Fields, LogicShape, Shape } from '../Shape.js';

const checkOf = (guard: object): unknown => (guard as { check?: unknown }).check;
const combinators = new Map<unknown, 'and' | 'or' | 'not' | 'stateIn'>([
  [checkOf(and([])), 'and'],
  [checkOf(or([])), 'or'],
  [checkOf(not('')), 'not'],
  [checkOf(stateIn('')), 'stateIn'],
]);

/** Describes a machine, and all the logic within it, as data. `logics` is filled in the order of the table. */
export function tableOf(root: AnyStateMachine, logics: AnyActorLogic[]): LogicShape[] {
  logics.splice(0, logics.length, root);
  const table: LogicShape[] = [];
  for (const logic of logics) {
    const kind = kindOfLogic(logic);
    if (kind === 'step') table.push({ kind, definition: shapeOf(stepDefinitionOf(logic), logics) });
    else if (kind !== 'machine') table.push({ kind });
    else {
      const { config, implementations } = logic as AnyStateMachine;
      // They are there for the compiler, and may be anything.
      const { types: _, schemas: __, ...written } = config as Record<string, unknown>;
      table.push({ kind, config: shapeOf(written, logics), implementations: shapeOf(implementations, logics) });
    }
  }
  return table;
}

export function shapeOf(value: unknown, logics: AnyActorLogic[], within: readonly unknown[] = []): Shape {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : ['number', String(value)];
  if (typeof value === 'bigint') return ['bigint'];
  if (typeof value !== 'object' && typeof value !== 'function') return ['undefined'];
  if (within.includes(value)) return ['instance', 'a circle of references'];

  const inner = (member: unknown): Shape => shapeOf(member, logics, [...within, value]);
  const fields = (): Fields => Object.entries(value).map(([key, member]) => [key, inner(member)]);
  if (typeof value === 'function') {
    const combinator = combinators.get(checkOf(value));
    const { guards, stateValue } = value as { guards?: unknown[]; stateValue?: unknown };
    if (combinator) return ['guard', combinator, inner(combinator === 'not' ? guards?.[0] : (guards ?? stateValue))];
    return ['function', value.name, String(value), value.constructor?.name === 'AsyncFunction', fields()];
  }
  if (Array.isArray(value)) return ['list', Array.from(value, inner)];
  if (isLogic(value)) return ['logic', logics.includes(value) ? logics.indexOf(value) : logics.push(value) - 1];
  const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(value));
  return isPlain ? ['object', fields()] : ['instance', String(value.constructor?.name)];
}

function isLogic(value: object): value is AnyActorLogic {
  const { transition, getInitialSnapshot } = value as Partial<AnyActorLogic>;
  return isMachine(value) || (typeof transition === 'function' && typeof getInitialSnapshot === 'function');
}
