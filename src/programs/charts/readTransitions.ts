import type { Json, JsonObject } from '../../values/json.js';
import { isRecord } from '../../values/json.js';
import { below, ChartError, type Site } from './ChartError.js';
import type { DrawnTransition, Written } from './Drawing.js';
import { checkKeys, field, listAt, nameAt, objectAt, textOf, type Warn } from './fields.js';

const KEYS = ['target', 'guard', 'actions', 'reenter', 'description', 'meta'];
const OLDER_KEYS = ['cond', 'in', 'internal', 'event', 'delay', 'id'];
const ALL_KEYS = [...KEYS, ...OLDER_KEYS];

export function readTransitions(written: Written<Json | undefined>, warn: Warn): DrawnTransition[] {
  return listAt(written).flatMap(({ value, ...site }) => {
    if (!isRecord(value)) return [{ ...site, targets: readTargets({ ...site, value }), actions: [], reenter: false }];
    if (!isKeyedByTarget(value)) return [readTransition(site, value, warn)];
    return Object.entries(value).map(([target, rest]) =>
      readTransition(below(site, target), { ...(rest as JsonObject), target }, warn),
    );
  });
}

/** `on` and `after`: a map, or XState 4's list in which each transition names its own event or delay. */
export function readTriggers(
  written: Written<Json | undefined>,
  key: 'event' | 'delay',
  warn: Warn,
): Map<string, DrawnTransition[]> {
  const example = key === 'event' ? '{ EVENT: nextState }' : '{ 60000: nextState }';
  const entries: [string, Written][] = Array.isArray(written.value)
    ? listAt(written).map((item) => {
        const name = field(item, objectAt(item, example), key);
        return [name.value === '' ? '' : nameAt(name), item];
      })
    : Object.entries(objectAt(written, example)).map(([name, value]) => [name, { ...below(written, name), value }]);
  const triggers = new Map<string, DrawnTransition[]>();
  for (const [name, item] of entries)
    triggers.set(name, [...(triggers.get(name) ?? []), ...readTransitions(item, warn)]);
  return triggers;
}

/** The oldest syntax: `{ nextState: { cond, actions } }`. */
function isKeyedByTarget(transition: JsonObject): boolean {
  const entries = Object.entries(transition);
  return entries.length > 0 && entries.every(([key, value]) => !ALL_KEYS.includes(key) && isRecord(value));
}

function readTransition(site: Site, config: JsonObject, warn: Warn): DrawnTransition {
  checkKeys(site, config, ALL_KEYS, warn);
  if (config.reenter != null && typeof config.reenter !== 'boolean') {
    throw new ChartError(below(site, 'reenter'), 'must be true or false, without quotes.');
  }
  return {
    ...site,
    targets: readTargets(field(site, config, 'target')),
    guard: readGuard(site, config),
    actions: listAt(field(site, config, 'actions')),
    reenter: config.reenter === true || config.internal === false,
    description: textOf(config.description),
    meta: config.meta,
  };
}

function readTargets(written: Written<Json | undefined>): Written<string>[] {
  return listAt(written)
    .filter(({ value }) => value !== '' && value !== null)
    .map((target) => ({ ...target, value: nameAt(target) }));
}

function readGuard(site: Site, config: JsonObject): Written<string> | undefined {
  const guard = field(site, config, 'guard', 'cond');
  const parts: string[] = [];
  if (guard.value != null && guard.value !== '') {
    // Two transitions may differ only in the params of one guard.
    const params = isRecord(guard.value) ? JSON.stringify(guard.value.params ?? {}) : '{}';
    parts.push(params === '{}' ? nameAt(guard).trim() : `${nameAt(guard)} ${params}`);
  }
  if (config.in != null) parts.push(`the chart is in ${JSON.stringify(config.in)}`);
  return parts.length > 0 ? { ...guard, value: parts.join(', and ') } : undefined;
}
