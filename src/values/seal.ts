import { formatPath, getOwn, isRecord, type Json, type JsonPath, setOwn } from './json.js';
import { limits } from './limits.js';

/** A value that would not come back from JSON as it went in. */
export class UnstorableValue extends Error {
  constructor(path: JsonPath, what: string, fix: string) {
    super(`${formatPath(path.slice(0, 12))} is ${what}, which cannot be stored as JSON. ${fix}`);
  }
}

/** Offered each object that is not plain data. It returns true to take the object, which is then stored as null. */
export type Extractor = (object: object, path: JsonPath) => boolean;

/**
 * Gives `value` as frozen data that reads the same before and after a trip through JSON.
 * Parts that it shares with `previous`, an earlier sealed value, are skipped, so the cost follows the change.
 */
export function seal(value: unknown, previous?: unknown, extract?: Extractor): Json {
  const path: (string | number)[] = [];
  const ancestors: object[] = [];

  function refuse(what: string, fix: string): never {
    throw new UnstorableValue(path, what, fix);
  }

  function member(key: string | number, current: unknown, before: unknown): Json {
    path.push(key);
    const sealed = visit(current, before);
    path.pop();
    return sealed;
  }

  function visit(current: unknown, before: unknown): Json {
    if (current === null || typeof current === 'string' || typeof current === 'boolean') return current;
    if (typeof current === 'number') {
      // Adding 0 turns -0 into the 0 that JSON would give back.
      return Number.isFinite(current) ? current + 0 : refuse(String(current), 'Use null or a finite number.');
    }
    if (current === undefined) return refuse('undefined', 'Use null.');
    if (typeof current === 'bigint') return refuse('a BigInt', 'Use a string or a number.');
    if (typeof current !== 'object') return refuse(`a ${typeof current}`, 'Keep it outside the stored data.');
    if (current === before) return current as Json;
    if (!Array.isArray(current) && !isPlain(current)) {
      if (extract?.(current, path)) return null;
      return refuse(`an instance of ${current.constructor?.name ?? 'a class'}`, fixFor(current));
    }
    if (ancestors.length > limits.contextDepth) {
      refuse(ancestors.includes(current) ? 'circular' : `over ${limits.contextDepth} levels deep`, 'Flatten it.');
    }
    ancestors.push(current);
    const sealed = Array.isArray(current) ? visitArray(current, before) : visitObject(current, before);
    ancestors.pop();
    return Object.freeze(sealed) as Json;
  }

  function visitArray(array: readonly unknown[], before: unknown): readonly unknown[] {
    const earlier = Array.isArray(before) ? before : [];
    let copy: unknown[] | undefined;
    for (let index = 0; index < array.length; index++) {
      const item = array[index];
      if (item !== undefined && item === earlier[index]) continue;
      const sealed = member(index, item, earlier[index]);
      if (!Object.is(sealed, item)) {
        copy ??= [...array];
        copy[index] = sealed;
      }
    }
    return copy ?? array;
  }

  function visitObject(object: object, before: unknown): object {
    const earlier = isRecord(before) ? before : undefined;
    const prototype = prototypeOf(object);
    const copy: Record<string, Json> = {};
    let changed = prototype !== Object.prototype;
    // XState's `assign` uses Object.assign, which turns a key named "__proto__" into the prototype.
    if (changed && prototype !== null) setOwn(copy, '__proto__', member('__proto__', prototype, undefined));
    for (const [key, item] of Object.entries(object)) {
      const sealed = item === undefined ? undefined : member(key, item, getOwn(earlier, key));
      if (sealed !== undefined) setOwn(copy, key, sealed);
      changed ||= sealed === undefined || !Object.is(sealed, item);
    }
    return changed ? copy : object;
  }

  return visit(value, previous);
}

/** A test runner that uses node:vm has an `Object.prototype` of its own, which counts as ours. */
function prototypeOf(object: object): object | null {
  const prototype: object | null = Object.getPrototypeOf(object);
  if (prototype === Object.prototype || prototype === null) return prototype;
  const isForeign = Object.getPrototypeOf(prototype) === null && typeof prototype.isPrototypeOf === 'function';
  return isForeign ? Object.prototype : prototype;
}

/** True unless a class made the object. */
function isPlain(object: object): boolean {
  const prototype = prototypeOf(object);
  if (prototype === Object.prototype || prototype === null) return true;
  return (
    Array.isArray(prototype) ||
    (Object.getPrototypeOf(prototype) === Object.prototype &&
      typeof Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value !== 'function')
  );
}

function fixFor(object: object): string {
  if (object instanceof Date) return 'Use its toISOString() or getTime().';
  if (object instanceof Map) return 'Use a plain object.';
  if (object instanceof Set) return 'Use an array.';
  if (object instanceof Error) return 'Use its message.';
  return 'Use plain objects and arrays.';
}
