import { deepFreeze } from '../values/json.js';

/** A value as another process would read it from the store. */
export function throughJson<T>(value: T): T {
  return deepFreeze(JSON.parse(JSON.stringify(value)));
}
