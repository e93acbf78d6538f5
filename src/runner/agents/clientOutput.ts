// A client's output is read without trust in its shape, which changes between versions.
import { isRecord, tryParseJson } from '../../values/json.js';
import { jsonSpans } from './jsonSpans.js';

type Fields = Record<string, unknown>;

/** The JSON objects that a client printed: alone, in a list or one on each line, and with any other text between. */
export function objectsIn(output: string): Fields[] {
  return jsonSpans(output)
    .flatMap((span): unknown => tryParseJson(span))
    .filter(isRecord);
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** The sum of the values that are amounts, or undefined if none is. */
export function sumOf(values: readonly unknown[]): number | undefined {
  const amounts = values.filter((value): value is number => Number.isFinite(value) && Number(value) >= 0);
  return amounts.length > 0 ? amounts.reduce((sum, amount) => sum + amount) : undefined;
}
