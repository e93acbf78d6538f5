import type { Program } from '../../../programs/Program.js';
import { machinesWithin, statesOf } from '../../../steps/chart.js';
import { type Declaration, type Declarations, declarationsIn, overlap } from '../declarationsIn.js';

/** A program, a skill or an agent, with what it produces and consumes. */
export interface Component extends Declarations {
  readonly kind: 'program' | 'skill' | 'agent';
  readonly name: string;
  readonly file: string;
}

/** A component as it was read. `holders` are the objects that hold its declarations as they were written. */
export interface Declarer {
  readonly component: Component;
  readonly holders: readonly unknown[];
}

/** A program offers all that its states produce, and asks for what they consume and none of them produces. */
export function declarerOf({ name, file, bundle: { machine } }: Program): Declarer {
  const holders = [...machinesWithin(machine)].flatMap((one) => [...statesOf(one).values()].map(({ meta }) => meta));
  const [own = declarationsIn(undefined), ...inner] = holders.map(declarationsIn);
  const made = inner.flatMap(({ produces }) => produces);
  const open = inner
    .flatMap(({ consumes }) => consumes)
    .filter(({ type }) => !made.some((one) => overlap(one.type, type)));
  const [produces, consumes] = [distinct([...own.produces, ...made]), distinct([...own.consumes, ...open])];
  return { component: { kind: 'program', name, file, produces, consumes }, holders };
}

/** Each type once. It is required if any entry requires it. */
export function distinct(declarations: readonly Declaration[]): Declaration[] {
  const required = new Map<string, boolean>();
  for (const one of declarations) required.set(one.type, one.required || required.get(one.type) === true);
  return [...required].map(([type, required]) => ({ type, required }));
}
