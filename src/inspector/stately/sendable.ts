import type { Masker } from '../../telemetry/masking/Masker.js';

/** Each entry sends the context whole. */
const MOST_CHARACTERS = 100_000;

export function sendable(value: unknown, masker: Masker): unknown {
  const { length } = JSON.stringify(value) ?? '';
  return length > MOST_CHARACTERS ? { note: `${length} characters, which were not sent.` } : masker.value(value);
}
