import { getOwn, isRecord, type Json, type JsonObject, keysOfPointer } from '../../values/json.js';
import { itemsOf, objectOf } from './jsonParts.js';
import type { Random } from './Random.js';

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'];
const DEEPEST = 20;

/** One plain schema for a value: references followed, `allOf` merged, and one branch of each choice taken. */
export function flatten(schema: Json | undefined, root: Json, random: Random, depth = 0): JsonObject {
  if (!isRecord(schema) || depth > DEEPEST) return {};
  const { $ref, allOf, anyOf, oneOf, if: condition, then, else: otherwise, ...own } = schema as JsonObject;
  const parts = [
    typeof $ref === 'string' ? resolve($ref, root) : undefined,
    ...itemsOf(allOf),
    ...[anyOf, oneOf].map((branches) => random.pick(itemsOf(branches))),
    ...(condition === undefined ? [] : random.pick([[condition, then], [otherwise]])),
  ];
  return parts.reduce<JsonObject>((merged, part) => merge(merged, flatten(part, root, random, depth + 1)), own);
}

function resolve(reference: string, root: Json): Json | undefined {
  const [id = '', fragment = ''] = reference.split('#');
  const base = id ? search(root, ({ $id }) => typeof $id === 'string' && $id.endsWith(id)) : root;
  if (fragment && !fragment.startsWith('/')) {
    return search(base, ({ $anchor, $id }) => $anchor === fragment || $id === `#${fragment}`);
  }
  const keys = keysOfPointer(decodeURIComponent(fragment));
  return keys.reduce<Json | undefined>((parent, key) => getOwn((parent ?? {}) as JsonObject, key), base);
}

function search(value: Json | undefined, isWanted: (schema: JsonObject) => boolean): Json | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (isWanted(objectOf(value))) return value;
  return Object.values(value)
    .map((member) => search(member, isWanted))
    .find(Boolean);
}

function merge(first: JsonObject, second: JsonObject): JsonObject {
  const both = Object.entries(second).map(([key, value]) => {
    const other = getOwn(first, key);
    return [key, other === undefined ? value : mergeKeyword(key, other, value)];
  });
  return { ...first, ...Object.fromEntries(both) };
}

function mergeKeyword(keyword: string, first: Json, second: Json): Json {
  if (LOWER_BOUNDS.includes(keyword)) return Math.max(Number(first), Number(second));
  if (UPPER_BOUNDS.includes(keyword)) return Math.min(Number(first), Number(second));
  if (keyword === 'required') return [...itemsOf(first), ...itemsOf(second)];
  if (keyword === 'items' && !Array.isArray(second)) return { allOf: [first, second] };
  if (keyword === 'type' || keyword === 'enum') {
    const shared = [first].flat().filter((member) => [second].flat().includes(member));
    return shared.length > 0 ? shared : first === 'integer' ? first : second;
  }
  if (keyword !== 'properties') return second;
  const [ours, theirs] = [objectOf(first), objectOf(second)];
  const names = Object.keys({ ...ours, ...theirs });
  return Object.fromEntries(
    names.map((name) => [name, { allOf: [getOwn(ours, name) ?? {}, getOwn(theirs, name) ?? {}] }]),
  );
}
