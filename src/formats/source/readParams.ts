import { getOwn, isRecord, type Json, type JsonObject, tryParseJson } from '../../values/json.js';
import { validatorFor } from '../../values/schema.js';
import { quote } from '../../values/text.js';
import type { Param } from '../procedure/Procedure.js';
import type { Fields } from './Fields.js';

const TYPES: Readonly<Record<string, string>> = {
  ...{ string: 'string', str: 'string', text: 'string', path: 'string', artifact_uri: 'string', enum: 'string' },
  ...{ int: 'integer', integer: 'integer', number: 'number', float: 'number', bool: 'boolean', boolean: 'boolean' },
  ...{ list: 'array', array: 'array', object: 'object', dict: 'object', map: 'object' },
};

const DEFAULT = /[(,] ?default ?[:=] ?(?:"([^"]*)"|'([^']*)'|`([^`]*)`|([^,()]+))/i;

/** Declared inputs: a list of `{ name, type, … }`, or a map from each name to such an object or to its type. */
export function readParams(declared: Fields): Param[] {
  const isList = Array.isArray(declared.value);
  const params = new Map<string, Param>();
  for (const entry of isList ? declared.items() : declared.members()) {
    const isLong = isRecord(entry.value);
    const name = isList ? (isLong ? entry.get('name') : entry).requiredText() : entry.key;
    if (params.has(name)) throw entry.refusal(`declares ${quote(name)} a second time. Remove or rename one.`);
    if (isLong) params.set(name, longParam(name, entry));
    else params.set(name, shortParam(name, isList ? 'string' : (entry.whole() ?? 'string')));
  }
  return [...params.values()];
}

/** What stands after the name is its type, or else a default or a description. */
function shortParam(name: string, value: Json): Param {
  if (typeof value !== 'string') return { name, schema: { type: typeOf(value), default: value }, required: false };
  const exact = schemaOfType(value);
  if (exact) return { name, schema: exact, required: true };
  const [type = ''] = value.split(/ [(—–-]|, /);
  return describedParam(name, value, schemaOfType(type));
}

/** A param whose description may say "(optional)" or "default: 5". */
export function describedParam(name: string, description: string, type: JsonObject = { type: 'string' }): Param {
  const schema = { ...type, ...(description && { description }) };
  const given = DEFAULT.exec(description)
    ?.slice(1)
    .find((part) => part !== undefined)
    ?.trim();
  const value = given === undefined || type.type === 'string' ? given : tryParseJson(given.toLowerCase());
  if (value !== undefined && validatorFor(schema)(value) === undefined)
    return { name, schema: { ...schema, default: value }, required: false };
  return { name, schema, required: !/(^|[(,] ?)optional\b/i.test(description) };
}

function longParam(name: string, entry: Fields): Param {
  const [type, given] = [entry.get('type'), entry.get('default')];
  const values = entry
    .get('values', 'enum', 'options')
    .items()
    .map((item) => item.asWritten());
  const typed = schemaOfType(type.text() ?? typeOf(given.value ?? values[0] ?? ''));
  if (!typed) type.warn('is not a type that is known, so the param takes text.');
  const description = entry.get('description').text();
  const base = typed ?? { type: 'string' };
  const asType = (value: Json): Json => {
    if (base.type === 'string') return typeof value === 'object' ? value : String(value);
    return typeof value === 'string' ? (tryParseJson(value.toLowerCase()) ?? value) : value;
  };
  const schema = {
    ...base,
    ...(values.length > 0 && { enum: [...new Set(values.map(asType))] }),
    ...(description && { description }),
  };
  const required = entry.get('required').flag() ?? false;
  if (!given.exists) return { name, schema, required };
  const value = asType(base.type === 'string' ? given.asWritten() : given.whole());
  if (validatorFor(schema)(value) === undefined)
    return { name, schema: { ...schema, default: value }, required: false };
  given.warn('does not fit the type of its param, and is left out.');
  return { name, schema, required };
}

function typeOf(value: Json): string {
  return Array.isArray(value) ? 'array' : typeof value;
}

/** Reads `string`, `list[string]`, `list of strings` and `openapi|asyncapi`. */
function schemaOfType(text: string): JsonObject | undefined {
  const plain = text.trim().replace(/^(list|array) of (\w+?)s?$/i, '$1[$2]');
  const [, outer = '', inner] = /^(\w+)(?:[[<](.{0,200})[\]>])?$/.exec(plain) ?? [];
  const type = inner === '' ? 'array' : getOwn(TYPES, outer.toLowerCase());
  const items = type === 'array' && schemaOfType(inner || outer.replace(/^(list|array)$/i, ''));
  if (type) return { type, ...(items && { items }) };
  const values = text.split('|').map((value) => value.trim());
  return values.length > 1 && values.every((value) => /^\S+$/.test(value))
    ? { type: 'string', enum: [...new Set(values)] }
    : undefined;
}
