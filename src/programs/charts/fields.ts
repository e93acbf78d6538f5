import { distance } from 'fastest-levenshtein';
import { isRecord, type Json, type JsonObject } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { below, ChartError, type Site } from './ChartError.js';
import type { Written } from './Drawing.js';

export type Warn = (site: Site, code: string, problem: string) => void;

/** YAML reads a key with nothing after it as null, which is as good as an empty object. */
export function objectAt({ value, ...site }: Written<Json | undefined>, example: string): JsonObject {
  if (value == null) return {};
  if (!isRecord(value)) throw new ChartError(site, `must be an object, such as ${example}.`);
  return value;
}

/** The first of `keys` that the object has. Later ones are older names for the same thing. */
export function field(site: Site, object: JsonObject, ...keys: [string, ...string[]]): Written<Json | undefined> {
  const key = keys.find((name) => object[name] != null) ?? keys[0];
  return { ...below(site, key), value: object[key] };
}

/** XState takes one value wherever it takes a list. */
export function listAt({ value, ...site }: Written<Json | undefined>): Written[] {
  if (value == null) return [];
  return Array.isArray(value) ? value.map((item, at) => ({ ...below(site, at), value: item })) : [{ ...site, value }];
}

/** A name, written by itself or as `{ type: name }`. */
export function nameAt({ value, ...site }: Written<Json | undefined>): string {
  const name = isRecord(value) ? (value.type ?? value.name) : value;
  if (name == null || typeof name === 'object' || name === '') throw new ChartError(site, 'must be a name.');
  return String(name);
}

export function textOf(value: Json | undefined): string | undefined {
  return typeof value === 'string' && value.trim() ? value : undefined;
}

/** Editors add keys of their own, which do no harm. A misspelt `guard` or `invoke` would skip a step unseen. */
export function checkKeys(site: Site, object: JsonObject, known: readonly string[], warn: Warn): void {
  for (const key of Object.keys(object)) {
    if (known.includes(key) || /^([$_]|x-)/.test(key)) continue;
    const slips = key.length > 4 ? 2 : Number(key.length > 3);
    const meant = known.find((name) => distance(name.toLowerCase(), key.slice(0, 40).toLowerCase()) <= slips);
    if (meant) throw new ChartError(below(site, key), `is not a key that a chart has. Did you mean ${quote(meant)}?`);
    warn(below(site, key), 'UnknownKey', 'means nothing here, and is ignored. Remove it, or move it into `meta`.');
  }
}
