import { ChartError } from '../../programs/charts/ChartError.js';
import { compileChart } from '../../programs/charts/compileChart.js';
import type { Json, JsonObject } from '../../values/json.js';
import { isRecord } from '../../values/json.js';
import type { Drawing } from '../procedure/Procedure.js';
import { literal, mapStrings } from '../procedure/template.js';
import type { Source } from '../source/Source.js';

/** Keys under which the keys are the author's own names. */
const NAMED = ['states', 'on', 'after'];
const DATA = ['description', 'meta', 'context', 'params', 'guard', 'cond'];
const TEMPLATED = ['input', 'output', 'data'];
const FIRST_KEYS = [
  'id',
  'description',
  'type',
  'meta',
  'context',
  'initial',
  'entry',
  'invoke',
  'src',
  'guard',
  'cond',
  'target',
];

/** A Stately or XState chart runs as it is, so it is only tidied and named. */
export function readDrawing(source: Source): Drawing {
  const drawn = source.fields.whole();
  if (!isRecord(drawn) || !isRecord(drawn.states)) throw source.refusal(1, 'A chart is an object with `states`.');
  const { id, key, ...rest } = drawn;
  const oldName = [id, key].find((name) => typeof name === 'string' && name !== '') as string | undefined;
  const oldId = `#${oldName ?? '(machine)'}`;
  const tidied = (newId: string): JsonObject =>
    tidy(rest, (text) => (`${text}.`.startsWith(`${oldId}.`) ? newId + text.slice(oldId.length) : text)) as JsonObject;
  try {
    // That a drawn state is a choice is the point of running a drawing, and no loss.
    const findings = compileChart({ id: oldName ?? null, ...tidied(oldId) }).findings();
    for (const { at = [], message } of findings.filter(({ code }) => code !== 'DrawnChoice')) {
      source.warn(source.data.placeOf(at).line, message);
    }
  } catch (error) {
    throw error instanceof ChartError ? source.data.problemAt(error.site.at, error.message) : error;
  }
  return { name: oldName, chartNamed: (name) => ({ id: name, ...tidied(`#${name}`) }) };
}

/** Leaves out what an export writes for nothing, and puts a state's own keys ahead of its transitions. */
function tidy(value: Json, retarget: (text: string) => string, hasNames = false): Json {
  if (typeof value === 'string') return retarget(value);
  if (Array.isArray(value)) {
    const items = value.map((item) => tidy(item, retarget));
    // A list of triggers in XState 4's style must stay one.
    return items.length === 1 && !hasNames ? (items[0] ?? null) : items;
  }
  if (!isRecord(value)) return value;
  const entries = Object.entries(value);
  if (hasNames) return Object.fromEntries(entries.map(([name, member]) => [name, tidy(member, retarget)]));
  const rank = (key: string): number => (key === 'states' ? 99 : FIRST_KEYS.indexOf(key) + 1 || 50);
  const kept = entries
    .filter(
      ([key, member]) =>
        !(['actions', 'meta', 'entry', 'exit', 'tags'].includes(key) && /^(\[\]|\{\})$/.test(JSON.stringify(member))),
    )
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([key, member]) => {
      if (TEMPLATED.includes(key)) return [key, mapStrings(member, keepForeignTemplate)];
      if (key === 'meta' && isRecord(member) && member.requires !== undefined) {
        return [key, { ...member, requires: mapStrings(member.requires, retarget) }];
      }
      return [key, DATA.includes(key) ? member : tidy(member, retarget, NAMED.includes(key))];
    });
  return Object.fromEntries(kept);
}

/** What reads none of a chart's variables was not written for Stepchart. JavaScript is shown as it stands anyway. */
function keepForeignTemplate(text: string): string {
  return /=>|\{[{%][^}]*\b(params|context|event|steps|item|index|raw)\b|\{\{ '/.test(text) ? text : literal(text);
}
