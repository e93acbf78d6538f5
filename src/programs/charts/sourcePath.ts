import type { JsonPath } from '../../values/json.js';

/** The path in a chart's source of a state, or of something in it. */
export function sourcePath(keys: readonly string[], at: JsonPath = []): JsonPath {
  return [...keys.flatMap((key) => ['states', key]), ...at];
}
