import type { JsonObject } from '../../values/json.js';
import type { Param } from '../procedure/Procedure.js';

export function schemaOf(members: readonly Param[]): JsonObject {
  const required = members.filter((member) => member.required).map(({ name }) => name);
  const properties = Object.fromEntries(members.map(({ name, schema }) => [name, schema]));
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}
