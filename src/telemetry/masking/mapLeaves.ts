import { isRecord, setOwn } from '../../values/json.js';
import { isSecretFlag, isSecretKey } from './isSecretKey.js';

/** `secret` is right under a secret key, and `inside` is further down, as the user's name in `credentials` is. */
type Secrecy = 'plain' | 'secret' | 'inside';
export type Visit = (text: string, secrecy: Secrecy | 'key') => string;

const SCHEMA_TYPE = /^(?:string|number|integer|boolean|object|array|null)$/;
const SCHEMA_VALUES = /^(?:default|const|enum|examples)$/;
const SCHEMA_KEYWORD =
  /^(?:type|title|description|format|pattern|(?:min|max)(?:imum|Length|Items)|items|properties|required|additionalProperties|(?:any|one|all)Of|\$ref|(?:read|write)Only|nullable|deprecated)$/;

/**
 * Copies JSON, passing each key, string and number through `visit`. A number that it leaves alone stays a number.
 * Given `seen`, it passes over the frozen parts that it has been through before.
 */
export function mapLeaves(value: unknown, visit: Visit, seen?: WeakSet<object>, secrecy: Secrecy = 'plain'): unknown {
  if (typeof value === 'string') return visit(value, secrecy);
  if (typeof value === 'number') {
    const text = visit(String(value), secrecy);
    return text === String(value) ? value : text;
  }
  if (seen && secrecy === 'plain' && value && typeof value === 'object' && Object.isFrozen(value)) {
    if (seen.has(value)) return value;
    seen.add(value);
  }
  const below = secrecy === 'plain' ? 'plain' : 'inside';
  if (Array.isArray(value))
    return value.map((item, index) =>
      mapLeaves(item, visit, seen, isSecretFlag(value[index - 1]) && !isFlag(item) ? 'secret' : below),
    );
  if (!isRecord(value)) return value;

  const isSchemaOfSecret = secrecy === 'secret' && isSchema(value);
  const namesSecret = [value.name, value.key].some((name) => typeof name === 'string' && isSecretKey(name));
  const secrecyOf = (key: string): Secrecy => {
    if (isSchemaOfSecret) return SCHEMA_VALUES.test(key) ? 'secret' : 'plain';
    if (isSecretKey(key) || (key === 'value' && (namesSecret || secrecy !== 'plain'))) return 'secret';
    return below;
  };
  const copy: Record<string, unknown> = {};
  for (const [index, [key, member]] of Object.entries(value).entries()) {
    const name = visit(key, 'key');
    // Two keys may be masked alike.
    setOwn(
      copy,
      Object.hasOwn(copy, name) ? `${name} ${index + 1}` : name,
      mapLeaves(member, visit, seen, secrecyOf(key)),
    );
  }
  return copy;
}

function isSchema(value: Record<string, unknown>): boolean {
  const isTyped = [value.type].flat().every((type) => typeof type === 'string' && SCHEMA_TYPE.test(type));
  return (
    (isTyped || ['$ref', 'anyOf', 'oneOf', 'allOf'].some((key) => key in value)) &&
    Object.keys(value).every((key) => SCHEMA_KEYWORD.test(key) || SCHEMA_VALUES.test(key))
  );
}

function isFlag(word: unknown): boolean {
  return typeof word === 'string' && word.startsWith('--');
}
