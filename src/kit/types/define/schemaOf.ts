import { getOwn, isRecord, type Json, type JsonObject } from '../../../values/json.js';
import { quote } from '../../../values/text.js';
import { BadType, type Fields } from '../Fields.js';

const JSON_TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object', 'null'];
const OTHER_NAMES: Readonly<Record<string, string>> = {
  str: 'string',
  text: 'string',
  int: 'integer',
  float: 'number',
  bool: 'boolean',
  list: 'array',
  dict: 'object',
  map: 'object',
};
const PROPERTY = /^([^:(]+?)\s?(?:\(([^)]*)\))?\s?(?:(?::|\s[-–—]\s)(.*))?$/;

interface Property {
  readonly name: string;
  readonly schema: Json;
  readonly isRequired?: boolean;
}

/** The JSON Schema of a description's properties and required fields, if it has either. */
export function schemaOf(fields: Fields, warn: (warning: string) => void): JsonObject | undefined {
  const written = fields.take('schema_properties', 'properties');
  const properties = isRecord(written)
    ? Object.entries(written as JsonObject).map(
        ([name, schema]): Property =>
          typeof schema === 'string' ? { name, schema: typed(name, schema, warn) } : { name, schema },
      )
    : [written ?? []].flat().flatMap((line) => propertyIn(line, warn));
  const listed = (fields.list('required_fields', 'required') ?? []).flatMap((line) => {
    const name = bare(line.split(/\s\(|:\s|\s[-–—]\s/)[0] ?? '');
    return name.split(/\s*,\s*/);
  });
  const names = properties.map(({ name }) => name);
  const required = [...new Set([...listed, ...properties.filter((one) => one.isRequired).map(({ name }) => name)])];
  if (names.length + required.length === 0) return undefined;
  for (const name of required.filter((one) => !names.includes(one))) {
    warn(`The required field ${quote(name)} is not among the properties, so it may hold anything.`);
  }
  const twin = names.find((name, index) => names.indexOf(name) < index);
  if (twin !== undefined) throw new BadType(`The property ${quote(twin)} is here twice. Remove or rename one.`);
  return { type: 'object', required, properties: Object.fromEntries(properties.map((one) => [one.name, one.schema])) };
}

/** `name (type, required): text` */
function propertyIn(line: Json, warn: (warning: string) => void): Property[] {
  if (typeof line !== 'string') throw new BadType('"schema_properties" must map each name to its JSON Schema.');
  const [, written, notes = '', text = ''] = PROPERTY.exec(line.replace(/\s+/g, ' ')) ?? [];
  if (written === undefined || (!notes && /\s/.test(bare(written)))) {
    warn(`${quote(line)} is left out of the schema. Write a property as "name (type): text".`);
    return [];
  }
  const name = bare(written);
  const words = notes.split(',').map(bare);
  const type = words.filter((word) => !/^(optional|required|default\b.*)$/i.test(word)).join(', ');
  const schema = { ...typed(name, type, warn), ...(text.trim() && { description: text.trim() }) };
  return [{ name, schema, isRequired: words.some((word) => /^required$/i.test(word)) }];
}

function typed(name: string, written: string, warn: (warning: string) => void): JsonObject {
  const schema = /^(any)?$/i.test(written) ? {} : schemaOfType(written.toLowerCase());
  if (!schema)
    warn(`${quote(written)} is no JSON type, so ${quote(name)} may hold anything. Edit the schema to say more.`);
  return schema ?? {};
}

function schemaOfType(written: string): JsonObject | undefined {
  const [, before, after] = /^(\w+)\[\]$|^(?:array|list)(?: of |[<[])(\w+)[>\]]?$/.exec(written) ?? [];
  const item = before ?? after;
  if (item) return { type: 'array', items: schemaOfType(item.replace(/s$/, '')) ?? {} };
  const types = written.split(/\s?[|/]\s?| or /).map((word) => getOwn(OTHER_NAMES, word) ?? word);
  if (!types.every((type) => JSON_TYPES.includes(type))) return undefined;
  return { type: types.length > 1 ? [...new Set(types)] : (types[0] ?? null) };
}

function bare(word: string): string {
  return word.replace(/[`*]/g, '').trim();
}
