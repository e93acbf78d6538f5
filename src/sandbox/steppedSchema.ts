import type { StepKind } from '../steps/inertStep.js';
import { deepFreeze, type JsonObject } from '../values/json.js';

export const STEP_KINDS: readonly StepKind[] = ['instruction', 'approval', 'command', 'effect', 'program'];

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

/** What the engine's `step` gives, as a JSON Schema. It must follow `engine/RunState.ts`. */
export const steppedSchema = deepFreeze({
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
        STEP_KINDS,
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
