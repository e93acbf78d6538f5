import { isRecord } from '../../values/json.js';

/** The fields of a part of a chart that may be missing. */
export function fieldsOf(value: unknown): Record<string, unknown> {
  return isRecord(value) ? value : {};
}
