import { checkPayload } from '../values/checkPayload.js';
import { cloneJson, type Json, tryParseJson } from '../values/json.js';
import { validatorFor } from '../values/schema.js';

export interface Validated {
  /** A copy that the machine is free to change, so that the journal keeps what was sent. */
  readonly value: Json;
  readonly problems?: string;
}

/** Validates a value from outside. Some clients send every value as JSON text, so a refused string is parsed once. */
export function validateLeniently(schema: Json, value: Json): Validated {
  const validate = validatorFor(schema);
  const problems = validate(value);
  if (problems === undefined) return { value: cloneJson(value) };
  const parsed = typeof value === 'string' ? tryParseJson(value) : undefined;
  if (parsed === undefined) return { value, problems };
  checkPayload('the value', parsed);
  return { value: parsed, problems: validate(parsed) };
}
