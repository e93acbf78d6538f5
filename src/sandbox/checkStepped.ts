import { stepProblem } from '../engine/checkStep.js';
import { Fault } from '../engine/Fault.js';
import { allNodes } from '../engine/pendingWork.js';
import type { ActorLink, RunState, StepNode } from '../engine/RunState.js';
import type { Stepped } from '../engine/step.js';
import { deepFreeze, getOwn, type JsonObject } from '../values/json.js';
import { validatorFor } from '../values/schema.js';

const text = { type: 'string' };
const number = { type: 'integer', minimum: 0, maximum: 2 ** 31 - 1 };
const time = { type: 'number', minimum: 0, maximum: 8.64e15 };
const listOf = (items: object): JsonObject => ({ type: 'array', items }) as JsonObject;
const mapOf = (values: object): JsonObject => ({ type: 'object', additionalProperties: values }) as JsonObject;
const texts = listOf(text);

function record(required: object, optional: object = {}): JsonObject {
  const properties = { ...required, ...optional };
  return { type: 'object', required: Object.keys(required), properties, additionalProperties: false } as JsonObject;
}

/** `oneOf` would walk the tree once for each case, at each level. */
function byKey(key: string, cases: readonly (readonly [readonly string[], JsonObject])[]): JsonObject {
  const is = (names: readonly string[]): JsonObject => ({ required: [key], properties: { [key]: { enum: names } } });
  const allOf = cases.map(([names, then]) => ({ if: is(names), then }));
  return { type: 'object', ...is(cases.flatMap(([names]) => names)), allOf };
}

const node = { $ref: '#/$defs/node' };
const links = listOf(record({ at: listOf({ type: ['string', 'integer'] }), actor: { anyOf: [text, texts] } }));
const base = { src: text, systemId: text, syncSnapshot: { const: true }, links };
const status = { enum: ['done', 'error', 'stopped'] };
const ending = { output: true, error: true };
const ticket = record({ id: number, state: text, at: time }, { step: number, refusals: number, refusal: text });
const withdrawn = listOf(number);
const event = { type: 'object', required: ['type'], properties: { type: text } };

const steppedSchema = deepFreeze({
  ...record(
    {
      state: record(
        {
          lastStep: number,
          serial: number,
          timers: listOf(record({ id: number, source: texts, target: texts, event, due: time }, { name: text, links })),
          awaited: { type: 'object' },
        },
        {
          root: { ...node, properties: { kind: { const: 'machine' } } },
          outcome: byKey('status', [
            [['completed'], record({ status: true, summary: true }, { withdrawn })],
            [['aborted'], record({ status: true, reason: text }, { withdrawn })],
            [['failed'], record({ status: true, type: text, message: text })],
          ]),
        },
      ),
      transitions: listOf(record({ event: text, from: text, to: texts }, { actor: text })),
    },
    { refusal: text },
  ),
  $defs: {
    node: byKey('kind', [
      [
        ['machine'],
        record(
          { kind: true, states: texts, context: true, trail: texts, children: mapOf(node) },
          { ...base, ...ending, status, history: mapOf(texts) },
        ),
      ],
      [
        ['instruction', 'approval', 'command', 'effect', 'program'],
        record(
          { kind: true, options: { type: 'object' }, ticket },
          { ...base, input: true, bundle: text, children: mapOf(node) },
        ),
      ],
      [['logic'], record({ kind: true, snapshot: { type: 'object' } }, base)],
      [['ended'], record({ kind: true, status }, { ...base, ...ending })],
    ]),
  },
});

export function forged(problem: string): Fault {
  return new Fault(
    'InvalidStep',
    `The sandbox gave back a state that the engine cannot have made (${problem.slice(0, 300)}). ` +
      'A program must not change the built-in objects, or XState.',
  );
}

/** Holds what the sandbox gave to the stored format, and to the numbering that keeps a run's steps apart. */
export function checkStepped(before: RunState, answer: unknown, isNested: boolean): Stepped {
  const problems = validatorFor(steppedSchema)(answer);
  if (problems !== undefined) throw forged(problems);
  const stepped = answer as Stepped;
  const { state } = stepped;
  if (!state.root && !state.outcome) throw forged('it has no machine');
  if (state.serial < before.serial || state.lastStep < before.lastStep) throw forged('a count went back');
  for (const holder of [...allNodes(state).map(({ node }) => node), ...state.timers]) {
    // Restoring puts an actor there, and storing leaves null.
    const isEmpty = ({ at }: ActorLink): boolean =>
      at.reduce<unknown>((value, key) => getOwn(Object(value), String(key)), holder) === null;
    if (!(holder.links ?? []).every(isEmpty)) throw forged('a link to an actor is astray');
  }

  const [earlier, steps] = [stepsIn(before), stepsIn(state)];
  const checkNumbers = (numbersIn: (state: RunState) => number[], count: 'serial' | 'lastStep'): void => {
    const [old, numbers] = [new Set(numbersIn(before)), numbersIn(state)];
    const isOwn = (one: number): boolean => old.has(one) || (one > before[count] && one <= state[count]);
    if (!numbers.every(isOwn) || new Set(numbers).size < numbers.length) throw forged('a number is used twice');
  };
  checkNumbers((one) => [...stepsIn(one).map(({ ticket }) => ticket.id), ...one.timers.map(({ id }) => id)], 'serial');
  checkNumbers((one) => stepsIn(one).flatMap(({ ticket }) => ticket.step ?? []), 'lastStep');

  const earlierById = new Map(earlier.map((step) => [step.ticket.id, step]));
  // A nested program's own step stands above it, and is not taken from here.
  const own = isNested ? Object.values(state.root?.children ?? {})[0] : undefined;
  for (const step of steps.filter((one) => one !== own)) {
    const { kind, ticket, bundle, children } = step;
    if (bundle !== undefined || children) throw forged('it pins a program');
    if ((ticket.step !== undefined) !== (kind === 'instruction' || kind === 'approval'))
      throw forged(`a ${kind} is numbered wrongly`);
    const old = earlierById.get(ticket.id);
    if (old && old.kind !== kind) throw forged(`an open ${old.kind} became another kind of step`);
    const problem = old === step ? undefined : stepProblem(step);
    if (problem) throw forged(`a ${kind} ${problem}`);
  }
  return stepped;
}

function stepsIn(state: RunState): StepNode[] {
  return allNodes(state).flatMap(({ node }) => ('ticket' in node ? node : []));
}
