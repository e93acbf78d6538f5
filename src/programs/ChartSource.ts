import type { JsonObject, JsonPath } from '../values/json.js';
import type { Finding } from './Finding.js';

/** What is known of a program that was written as JSON or YAML. */
export interface ChartSource {
  /** The file's content, as it was parsed. */
  readonly chart: JsonObject;
  /** What only the chart's compiler can tell: faults in templates, and what it made of a drawing. */
  findings(): readonly Finding[];
  /** The place of the value at `path`, or of the nearest one above it that exists. */
  placeOf(path: JsonPath): { readonly line: number; readonly column: number };
}
