import { readFileSync } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import { decodeText } from '../project/readText.js';
import type { Json } from '../values/json.js';
import { messageOf } from '../values/text.js';

export type Pair = readonly [key: string, value: string];

export function parseCount(text: string): number {
  if (/^\d{1,15}$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1.');
}

export function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}

/** Boxed, because commander takes a parsed null for a missing value. A dash stands for standard input. */
export function parseJson(text: string): { value: Json } {
  try {
    return { value: JSON.parse(text === '-' ? decodeText(readFileSync(0), 'standard input') : text) };
  } catch (error) {
    throw new InvalidArgumentError(`It must be JSON, such as '{"key": "text"}' or '"text"': ${messageOf(error)}`);
  }
}

export function collectPair(text: string, earlier: readonly Pair[] = []): Pair[] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('It must be two parts joined by =.');
  return [...earlier, [text.slice(0, equals), text.slice(equals + 1)]];
}

const unitMs: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

/** A bare number counts days. */
export function parseAge(text: string): number {
  const [, count, unit] = /^(\d+(?:\.\d+)?)([smhdw]?)$/.exec(text) ?? [];
  if (count === undefined) throw new InvalidArgumentError('It must be an age such as 30d, 12h or 2w.');
  return Number(count) * (unitMs[unit || 'd'] ?? 0);
}
