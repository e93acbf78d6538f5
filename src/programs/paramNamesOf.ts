import { fieldsOf } from '../values/json.js';

const OPEN_ENDED = ['additionalProperties', 'patternProperties', 'allOf', 'anyOf', 'oneOf', '$ref'];

/** The params that a schema names. Undefined if it may describe others too. */
export function paramNamesOf(schema: unknown): string[] | undefined {
  const keywords = fieldsOf(schema);
  if (OPEN_ENDED.some((key) => keywords[key])) return undefined;
  const required = Array.isArray(keywords.required) ? keywords.required.map(String) : [];
  return [...new Set([...Object.keys(fieldsOf(keywords.properties)), ...required])];
}
