import type { AnyActorLogic, AnyStateMachine } from 'xstate';
import { isMachine } from '../../steps/chart.js';
import type { Json } from '../../values/json.js';
import { itemLogicOf } from './actorKindOf.js';
import type { Exportable } from './Exportable.js';
import { plainFields } from './plainData.js';
import { structureOf } from './structureOf.js';

const IMPORT = 'import { createMachine } from "xstate";';
const LONGEST_ONE_LINER = 72;

/** A module with a literal `createMachine({...})` for the program, and after it one for each child machine. */
export function xstateSourceOf(program: Exportable): string {
  const names = new Map<AnyStateMachine, string>();
  const definitions: string[] = [];

  /** Defines a machine and its children, and gives the expression that joins them. */
  function define(machine: AnyStateMachine): string {
    const known = names.get(machine);
    if (known) return known;
    const name = names.size === 0 ? 'machine' : `child${names.size}`;
    const { chart, actors } = structureOf(machine);
    names.set(machine, name);
    const delays = plainFields(machine.implementations.delays);
    const parts = Object.keys(delays).length > 0 ? [chart, { delays }] : [chart];
    definitions.push(`export const ${name} = createMachine(${parts.map((part) => literal(part)).join(', ')});`);
    const provided = [...actors].flatMap(([src, logic]) => {
      const child = innermost(logic);
      const expression = isMachine(child) && define(child);
      return expression && child === logic ? `${keyOf(src)}: ${expression}` : [];
    });
    const joined = provided.length > 0 ? `${name}.provide({ actors: { ${provided.join(', ')} } })` : name;
    names.set(machine, joined);
    return joined;
  }

  const whole = program.source ? `createMachine(${literal(program.source.chart)})` : define(program.bundle.machine);
  return [IMPORT, ...definitions, `export default ${whole};`].join('\n\n');
}

function innermost(logic: AnyActorLogic): AnyActorLogic {
  const item = itemLogicOf(logic);
  return item ? innermost(item) : logic;
}

function literal(value: Json, indent = ''): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const members = Object.entries(value).map(
    ([key, member]) => `${isList ? '' : `${keyOf(key)}: `}${literal(member, `${indent}  `)}`,
  );
  const line = members.join(', ');
  if (line.length <= LONGEST_ONE_LINER && !line.includes('\n'))
    return isList ? `[${line}]` : line ? `{ ${line} }` : '{}';
  const lines = `\n${members.map((member) => `${indent}  ${member},\n`).join('')}${indent}`;
  return isList ? `[${lines}]` : `{${lines}}`;
}

function keyOf(key: string): string {
  // Written plainly, even in quotes, this key would set the object's prototype.
  if (key === '__proto__') return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key);
}
