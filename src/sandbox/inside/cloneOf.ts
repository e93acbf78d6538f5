/** `structuredClone` for data, dates, patterns, maps and sets. `made` keeps shared and circular members so. */
export function cloneOf(value: unknown, made = new Map<unknown, unknown>()): unknown {
  if (typeof value === 'function' || typeof value === 'symbol')
    throw new TypeError(`A ${typeof value} cannot be cloned.`);
  if (typeof value !== 'object' || value === null) return value;
  if (made.has(value)) return made.get(value);
  const copy = emptyLike(value);
  made.set(value, copy);
  if (value instanceof Map)
    for (const [key, member] of value) (copy as typeof value).set(cloneOf(key, made), cloneOf(member, made));
  else if (value instanceof Set) for (const member of value) (copy as typeof value).add(cloneOf(member, made));
  else
    for (const [key, member] of Object.entries(value)) {
      // Assigning would take a key named __proto__ for the prototype.
      const property = { value: cloneOf(member, made), writable: true, enumerable: true, configurable: true };
      Object.defineProperty(copy, key, property);
    }
  return copy;
}

function emptyLike(value: object): object {
  if (Array.isArray(value)) return new Array(value.length);
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof Date) return new Date(value);
  if (value instanceof RegExp) return new RegExp(value);
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (kind === 'Object') return {};
  throw new TypeError(`The sandbox cannot clone this ${kind}. Clone plain data.`);
}
