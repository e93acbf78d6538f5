import { isRecord } from '../../values/json.js';
import { asText } from '../../values/text.js';

/** The name of an action, guard or actor, in either way of writing it. */
export function writtenName(reference: unknown): string {
  return asText(isRecord(reference) ? (reference.type ?? reference.name) : reference);
}
