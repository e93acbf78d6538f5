import { fullFormats } from 'ajv-formats/dist/formats.js';
import { expect, it } from 'vitest';
import { Random } from '../../src/testing/values/Random.js';
import { ValueMaker } from '../../src/testing/values/ValueMaker.js';
import { validatorFor } from '../../src/values/schema.js';
import { objectOf } from './programs.js';

function valuesOf(schema, count = 30) {
  const maker = new ValueMaker(new Random(1), { texts: [], numbers: [] });
  return Array.from({ length: count }, () => maker.make(schema)?.value);
}

const text = { type: 'string' };
const patterns = [
  '^[0-9a-f]{40}$',
  '^v?\\d+\\.\\d+(-(rc|beta)\\d)?$',
  '^[^/\\s]+/\\w+\\.ts$',
  '^(?<a>[ab]{3})-\\k<a>$',
  '^\\p{Lu}[а-я]+$',
  '^(?!-)[a-z\\-]+$',
];

it.each([
  true,
  { type: 'integer', exclusiveMinimum: 1000, multipleOf: 7 },
  { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 0.01 },
  { type: 'integer', maximum: -50 },
  { type: 'string', minLength: 300 },
  { type: 'string', pattern: '^[A-Z]+$', minLength: 12 },
  { type: 'array', items: { enum: [1, 2, 3] }, minItems: 3, uniqueItems: true },
  { type: 'array', items: text, minItems: 12, uniqueItems: true },
  { type: 'array', prefixItems: [text, { const: 2 }], items: false },
  { type: 'array', items: [text], additionalItems: { type: 'null' }, minItems: 2 },
  { type: 'array', contains: { const: 'x' }, items: text },
  { $ref: '#/$defs/tree', $defs: { tree: objectOf({ children: { type: 'array', items: { $ref: '#/$defs/tree' } } }) } },
  { ...objectOf({ a: { $ref: '#word' } }), $defs: { a: { $anchor: 'word', const: 'w' } } },
  { allOf: [objectOf({ a: { type: 'number', minimum: 40 } }), objectOf({ a: { type: 'integer', maximum: 41 } })] },
  { oneOf: [objectOf({ kind: { const: 'a' } }), objectOf({ kind: { const: 'b' }, why: text })] },
  { type: 'object', patternProperties: { '^x-\\d$': text }, additionalProperties: false, minProperties: 1 },
  { type: 'object', propertyNames: { pattern: '^[A-Z]{3}$' }, minProperties: 2 },
  { ...objectOf({ a: text }), dependentRequired: { a: ['b'] } },
  ...patterns.map((pattern) => ({ ...text, pattern })),
  ...Object.keys(fullFormats).map((format) => ({ ...text, format })),
])('makes values for %j', (schema) => {
  const values = valuesOf(schema);

  expect(values).not.toContain(undefined);
  expect(values.map(validatorFor(schema)).filter(Boolean)).toEqual([]);
});

it('tries both ends of a range, every branch, and an empty list', () => {
  expect(valuesOf({ type: 'integer', minimum: 5, maximum: 900 })).toEqual(expect.arrayContaining([5, 900]));
  expect(new Set(valuesOf({ anyOf: [{ type: 'boolean' }, { enum: ['a', null] }] }))).toEqual(
    new Set([true, false, 'a', null]),
  );
  expect(valuesOf({ type: 'array' })).toContainEqual([]);
});

it.each([false, { type: 'integer', minimum: 2, maximum: 1 }, objectOf({ self: { $ref: '#' } })])(
  'makes nothing for %j, which no value fits',
  (schema) => {
    expect(valuesOf(schema, 1)).toEqual([undefined]);
  },
);
