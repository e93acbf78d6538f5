import { isRecord } from '../../values/json.js';
import { plain } from '../../values/plain.js';

const MOST = 280;

/** The beginning of a value, on one line. Mask it first: half a secret no longer looks like one. */
export function preview(value: unknown): string {
  const fields = isRecord(value) ? Object.entries(value).slice(0, MOST) : undefined;
  const text = fields?.map(([key, field]) => `${key}: ${textOf(field)}`).join(' · ') ?? textOf(value);
  const line = plain(text.replace(/\s+/g, ' ').trim());
  return line.length > MOST ? `${line.slice(0, MOST)}…` : line;
}

function textOf(value: unknown): string {
  return (typeof value === 'string' ? value : (JSON.stringify(value) ?? '')).slice(0, 4 * MOST);
}
