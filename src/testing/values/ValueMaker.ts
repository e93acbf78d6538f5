import { getOwn, type Json, type JsonObject } from '../../values/json.js';
import { validatorFor } from '../../values/schema.js';
import { flatten } from './flatten.js';
import { itemsOf, objectOf } from './jsonParts.js';
import type { Random } from './Random.js';
import { type Hints, makeNumber, makeText } from './scalars.js';
import { textMatching } from './textMatching.js';

export const LEANS: readonly Random['lean'][] = ['first', 'last', undefined, undefined, undefined];

const ATTEMPTS = 100;
/** Below this depth nothing optional is made, so that a recursive schema ends. */
const OPTIONAL_DEPTH = 4;
/** Past either of these an attempt is given up: the schema may ask for a value without end. */
const DEEPEST = 30;
const MOST_PARTS = 20_000;

const typesByKeyword: readonly (readonly [RegExp, string])[] = [
  [/properties$|^required$|^propertyNames$/i, 'object'],
  [/items$|contains$/i, 'array'],
  [/Length$|^pattern$|^format$/, 'string'],
  [/(min|max)imum$|^multipleOf$/i, 'number'],
];

/** Makes up values that a JSON Schema accepts, leaning to boundaries and small counts. */
export class ValueMaker {
  /** The properties for which it chose among more values than it can try. `output` and `data` stand for the whole. */
  readonly openNames = new Set<string>();
  /** While set, every value leans this way, as a loop needs if it is to run out of rounds. */
  fixedLean: Random['lean'];
  #root: Json = {};
  #parts = 0;

  constructor(
    readonly random: Random,
    readonly hints: Hints,
  ) {}

  /** Undefined if the real validator refused every attempt. `also` narrows the attempts without being enforced. */
  make(schema: Json, also: JsonObject = {}, accepts = validatorFor(schema)): { value: Json } | undefined {
    this.#root = schema;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      this.#parts = 0;
      this.random.lean = attempt > 0 ? undefined : (this.fixedLean ?? this.random.pick(LEANS));
      try {
        const value = this.#value({ allOf: [also, schema] }, 'output|data', 0);
        if (accepts(structuredClone(value)) === undefined) return { value };
      } catch (error) {
        if (!(error instanceof RangeError || error instanceof SyntaxError)) throw error;
      }
    }
    return undefined;
  }

  #value(given: Json | undefined, name: string, depth: number): Json {
    if (depth > DEEPEST || ++this.#parts > MOST_PARTS) throw new RangeError('The value has no end.');
    const { random, hints } = this;
    const schema = flatten(given, this.#root, random);
    if (schema.const !== undefined) return schema.const;
    if (itemsOf(schema.enum).length > 0) return random.choose(itemsOf(schema.enum));
    const samples = [...itemsOf(schema.examples), ...(schema.default === undefined ? [] : [schema.default])];
    if (samples.length > 0 && random.chance(0.25)) return random.pick(samples);

    const type = this.#typeOf(schema);
    if (type === 'null') return null;
    if (type === 'boolean') return random.choose([false, true]);
    if (type === 'object') return this.#object(schema, name, depth);
    this.openNames.add(name);
    if (type === 'array') return this.#array(schema, name, depth);
    return type === 'string' ? makeText(schema, random, hints) : makeNumber(schema, type === 'integer', random, hints);
  }

  #typeOf(schema: JsonObject): Json {
    if (schema.type !== undefined) return this.random.pick([schema.type].flat());
    const implied = typesByKeyword.find(([pattern]) => Object.keys(schema).some((key) => pattern.test(key)));
    return implied?.[1] ?? this.random.pick(['object', 'string', 'integer', 'boolean', 'array', 'null']);
  }

  #object(schema: JsonObject, name: string, depth: number): Json {
    const { random } = this;
    const [properties, patterns] = [objectOf(schema.properties), objectOf(schema.patternProperties)];
    const least = Number(schema.minProperties ?? 0);
    const optional = Object.keys(properties).filter((key) => properties[key] !== false);
    const names = new Set([
      ...itemsOf(schema.required).map(String),
      ...optional.filter(() => depth < OPTIONAL_DEPTH && random.choose([false, true, true])),
    ]);
    for (const key of optional) if (names.size < least) names.add(key);
    const dependencies = { ...objectOf(schema.dependencies), ...objectOf(schema.dependentRequired) };
    for (const key of names) for (const other of itemsOf(getOwn(dependencies, key))) names.add(String(other));

    const isMap = Object.keys({ ...patterns, ...objectOf(schema.additionalProperties) }).length > 0;
    if (optional.length === 0) this.openNames.add(name);
    const extras = Math.max(least - names.size, isMap && depth < OPTIONAL_DEPTH ? random.choose([0, 1, 2]) : 0);
    for (let count = 0; count < extras; count++) {
      const pattern = random.pick(Object.keys(patterns));
      if (pattern !== undefined) names.add(textMatching(pattern, random));
      else if (!schema.propertyNames) names.add(`key${count}`);
      else names.add(String(this.#value({ allOf: [{ type: 'string' }, schema.propertyNames] }, name, depth + 1)));
    }
    const schemaOf = (key: string): Json | undefined =>
      getOwn(properties, key) ??
      Object.entries(patterns).find(([pattern]) => new RegExp(pattern).test(key))?.[1] ??
      schema.additionalProperties;
    return Object.fromEntries([...names].map((key) => [key, this.#value(schemaOf(key), key, depth + 1)]));
  }

  #array(schema: JsonObject, name: string, depth: number): Json {
    const prefix = itemsOf(schema.prefixItems ?? schema.items);
    const rest = Array.isArray(schema.items) ? schema.additionalItems : schema.items;
    const contained = schema.contains === undefined ? 0 : Number(schema.minContains ?? 1);
    const least = Math.max(Number(schema.minItems ?? 0), prefix.length + contained);
    const most = Math.min(Number(schema.maxItems ?? Number.POSITIVE_INFINITY), rest === false ? prefix.length : 1e6);
    const edges = [most, ...this.hints.numbers.flatMap((number) => [number, number + 1])].filter(
      (count) => Number.isInteger(count) && count >= least && count <= 25,
    );
    const usual = least + (depth < OPTIONAL_DEPTH ? this.random.choose([0, 1, 1, 2, 3]) : 0);
    const isEdge = depth < 2 && edges.length > 0 && this.random.chance(0.15);
    const length = Math.min(most, isEdge ? this.random.pick(edges) : usual);

    const items: Json[] = [];
    for (let tries = 0; items.length < length && tries < length * 20; tries++) {
      const isContained = items.length < prefix.length + contained;
      const wanted = prefix[items.length] ?? (isContained ? { allOf: [rest ?? {}, schema.contains ?? {}] } : rest);
      const item = this.#value(wanted, name, depth + 1);
      const isRepeat = schema.uniqueItems && items.some((other) => JSON.stringify(other) === JSON.stringify(item));
      if (isRepeat) this.random.lean = undefined;
      else items.push(item);
    }
    return items;
  }
}
