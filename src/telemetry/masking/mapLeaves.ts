import { isRecord, setOwn } from '../../values/json.js';
import { isSecretFlag, isSecretKey } from './isSecretKey.js';

/** `secret` is right under a secret key, and `inside` is further down, as the user's name in `credentials` is. */
type Standing = 'plain' | 'secret' | 'inside';
export type Visit = (text: string, standing: Standing | 'key') => string;

const SCHEMA_TYPE = /^(?:string|number|integer|boolean|object|array|null)$/;
const SCHEMA_VALUES = /^(?:default|const|enum|examples)$/;
const SCHEMA_KEYWORD =
  /^(?:type|title|description|format|pattern|(?:min|max)(?:imum|Length|Items)|items|properties|required|additionalProperties|(?:any|one|all)Of|\$ref|(?:read|write)Only|nullable|deprecated)$/;

/**
 * Copies JSON, passing each key, string and number through `visit`. A number that it leaves alone stays a number.
 * Given `seen`, it passes over the frozen parts that it has been through before.
 */
export function mapLeaves(value: unknown, visit: Visit, seen?: WeakSet<object>, standing: Standing = 'plain'): unknown {
  if (typeof value === 'string') return visit(value, standing);
  if (typeof value === 'number') {
    const text = visit(String(value), standing);
    return text === String(value) ? value : text;
  }
  if (seen && standing === 'plain' && value && typeof value === 'object' && Object.isFrozen(value)) {
    if (seen.has(value)) return value;
    seen.add(value);
  }
  const below = standing === 'plain' ? 'plain' : 'inside';
  if (Array.isArray(value))
    return value.map((item, index) =>
      mapLeaves(item, visit, seen, isSecretFlag(value[index - 1]) && !isFlag(item) ? 'secret' : below),
    );
  if (!isRecord(value)) return value;

  const isSchemaOfSecret = standing === 'secret' && isSchema(value);
  const namesSecret = [value.name, value.key].some((name) => typeof name === 'string' && isSecretKey(name));
  const standingOf = (key: string): Standing => {
    if (isSchemaOfSecret) return SCHEMA_VALUES.test(key) ? 'secret' : 'plain';
    if (isSecretKey(key) || (key === 'value' && (namesSecret || standing !== 'plain'))) return 'secret';
    return below;
  };
  const copy: Record<string, unknown> = {};
  for (const [index, [key, member]] of Object.entries(value).entries()) {
    const name = visit(key, 'key');
    // Two keys may be masked alike.
    setOwn(
      copy,
      Object.hasOwn(copy, name) ? `${name} ${index + 1}` : name,
      mapLeaves(member, visit, seen, standingOf(key)),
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
