// The forms of a step's schema that the clients' schema flags take. The prompt holds the whole schema, and the engine
// enforces it, so a step whose schema has no such form goes without the flag.
import { fieldsOf, isRecord, type Json, type JsonObject } from '../../values/json.js';
import { type Assignment, GIVE_UP } from './Agent.js';

/** It must fit on a command line, of which Windows allows 8,191 characters. */
const LONGEST_SCHEMA = 4000;
const SCALARS: readonly unknown[] = ['string', 'number', 'integer', 'boolean', 'null'];
const UNPORTABLE = ['$ref', 'anyOf', 'oneOf', 'allOf', 'not', 'if', 'const', 'patternProperties', 'prefixItems'];

/** An object schema with room for giving up. */
export function openSchema({ instruction, setback }: Assignment): JsonObject | undefined {
  const { $schema: _, ...schema } = fieldsOf(instruction.expect_schema) as JsonObject;
  // After a failure the flag is left out, in case the client's complaint was about it.
  if (setback?.interrupted && setback.failures > 0) return undefined;
  if (schema.type !== 'object' || !isPortable(schema)) return undefined;
  if (JSON.stringify(schema).length > LONGEST_SCHEMA) return undefined;
  const giveUp = { type: ['string', 'null'], description: 'Only if the step cannot be done: why.' };
  return { ...schema, properties: { ...(fieldsOf(schema.properties) as JsonObject), [GIVE_UP]: giveUp } };
}

/** The same in OpenAI's strict form, in which every object is closed and every key is required. */
export function strictSchema(assignment: Assignment): Json | undefined {
  const schema = openSchema(assignment);
  const { required } = schema ?? {};
  return Array.isArray(required) ? strictForm({ ...schema, required: [...required, GIVE_UP] }) : undefined;
}

function strictForm(schema: unknown): JsonObject | undefined {
  if (!isRecord(schema) || !isPortable(schema)) return undefined;
  const { type, description, enum: choices, items, properties, required, additionalProperties } = schema as JsonObject;
  const kept = { type: type ?? null, ...(description && { description }), ...(choices && { enum: choices }) };
  if ([type].flat().every((name) => SCALARS.includes(name))) return kept;
  if (type === 'array') {
    const item = strictForm(items);
    return item && { ...kept, items: item };
  }
  const members = Object.entries(fieldsOf(properties)).map(([key, member]) => [key, strictForm(member)] as const);
  const keys = members.map(([key]) => key);
  // An optional key would have to be filled in, and one that is not described could not be given.
  const isFixed = Array.isArray(required) && !additionalProperties && `${required.toSorted()}` === `${keys.toSorted()}`;
  if (type !== 'object' || !isFixed || keys.length === 0 || members.some(([, member]) => !member)) return undefined;
  return {
    ...kept,
    properties: Object.fromEntries(members) as JsonObject,
    required: keys,
    additionalProperties: false,
  };
}

function isPortable(schema: object): boolean {
  return !UNPORTABLE.some((keyword) => keyword in schema);
}
