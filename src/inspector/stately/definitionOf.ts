import type { Masker } from '../../telemetry/masking/Masker.js';

const DATA = new Set(['context', 'input', 'meta', 'output', 'params']);

/** A chart as JSON text. Its texts and data are masked, but not its structure: a state may well be named `token`. */
export function definitionOf(name: string, chart: object | undefined, masker: Masker): string {
  const keyedByName = new Set<unknown>();
  return JSON.stringify({ id: name, ...chart }, function (this: unknown, key, value) {
    if (typeof value === 'string') return masker.text(value);
    if (keyedByName.has(this)) return value;
    if (key === 'states' || key === 'on') keyedByName.add(value);
    return DATA.has(key) ? masker.value(value) : value;
  });
}
