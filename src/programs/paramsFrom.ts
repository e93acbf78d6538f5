import { fieldsOf, getOwn, type Json, tryParseJson } from '../values/json.js';
import { validatorFor } from '../values/schema.js';

/** Reads each `--param key=value` as the type that the program's schema wants. A repeated key makes a list. */
export function paramsFrom(
  pairs: readonly (readonly [key: string, text: string])[],
  schema: Json,
): Record<string, unknown> {
  const given = new Map<string, string[]>();
  for (const [key, text] of pairs) if (!given.get(key)?.push(text)) given.set(key, [text]);
  return Object.fromEntries([...given].map(([key, texts]) => [key, paramFrom(schema, key, texts)]));
}

function paramFrom(schema: Json, key: string, texts: readonly string[]): unknown {
  const parsed = texts.map((text) => (tryParseJson(text) === undefined ? text : tryParseJson(text)));
  const isSingle = texts.length === 1;
  const asJson = isSingle ? parsed[0] : parsed;
  if (getOwn(fieldsOf(fieldsOf(schema).properties), key) === undefined) return asJson;
  const candidates = isSingle ? [texts[0], parsed[0], texts, parsed] : [texts, parsed, texts.at(-1), parsed.at(-1)];
  const fitting = candidates.findIndex((candidate) => !hasProblemAt(schema, key, candidate));
  return fitting < 0 ? asJson : candidates[fitting];
}

/** The whole schema judges, since that of one property may refer to others of its parts. */
function hasProblemAt(schema: Json, key: string, value: unknown): boolean {
  const problems = validatorFor(schema).list({ [key]: value });
  return problems.some(({ path }) => path[0] === key);
}
