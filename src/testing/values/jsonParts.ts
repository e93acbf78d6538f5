import { isRecord, type Json, type JsonObject } from '../../values/json.js';

/** A list as it is, and anything else as an empty one. */
export function itemsOf(value: Json | undefined): readonly Json[] {
  return Array.isArray(value) ? value : [];
}

/** An object as it is, and anything else as an empty one. */
export function objectOf(value: Json | undefined): JsonObject {
  return isRecord(value) ? (value as JsonObject) : {};
}
