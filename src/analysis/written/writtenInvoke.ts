import { fieldsOf, isRecord } from '../../values/json.js';
import { writtenName } from './writtenName.js';

/** What an `invoke` of a chart runs, and with what input. Older XState syntax is read too, as the compiler reads it. */
export function writtenInvoke(invoke: unknown): { src: string; input: Record<string, unknown> } {
  const { src, id, input, data } = isRecord(invoke) ? invoke : fieldsOf({ src: invoke });
  return { src: writtenName(src ?? id), input: fieldsOf(input ?? data) };
}
