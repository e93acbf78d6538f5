import { isRecord, type Json, type JsonObject } from '../../values/json.js';

/** The part of a value that JSON can hold. Functions, and references that lead in a circle, are left out. */
export function plainData(value: unknown, within: readonly unknown[] = []): Json | undefined {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined;
  if (within.includes(value)) return undefined;
  if (Array.isArray(value)) return value.map((member) => plainData(member, [...within, value]) ?? null);
  return isRecord(value) ? plainFields(value, within) : undefined;
}

export function withoutGaps(object: Readonly<Record<string, Json | undefined>>): JsonObject {
  return Object.fromEntries(Object.entries(object).filter((entry): entry is [string, Json] => entry[1] !== undefined));
}

export function plainFields(object: Readonly<Record<string, unknown>>, within: readonly unknown[] = []): JsonObject {
  const fields = Object.entries(object).map(([key, member]) => [key, plainData(member, [...within, object])]);
  return withoutGaps(Object.fromEntries(fields));
}
