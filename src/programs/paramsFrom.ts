import { getOwn, isRecord, type Json, tryParseJson } from '../values/json.js';
import { validatorFor } from '../values/schema.js';

/** Reads each `--param key=value` as the type that the program's schema wants. A repeated key makes a list. */
export function paramsFrom(
  pairs: readonly (readonly [key: string, text: string])[],
  schema: Json,
): Record<string, unknown> {
  const properties = isRecord(schema) && isRecord(schema.properties) ? schema.properties : {};
  const given = new Map<string, string[]>();
  for (const [key, text] of pairs) if (!given.get(key)?.push(text)) given.set(key, [text]);
  return Object.fromEntries(
    [...given].map(([key, texts]) => {
      const parsed = texts.map((text) => (tryParseJson(text) === undefined ? text : tryParseJson(text)));
      const readings =
        texts.length === 1 ? [texts[0], parsed[0], texts, parsed] : [texts, parsed, texts.at(-1), parsed.at(-1)];
      // A param that the schema says nothing about is JSON if it can be.
      if (getOwn(properties, key) === undefined) return [key, texts.length === 1 ? parsed[0] : parsed];
      const fitting = readings.findIndex((reading) => !hasProblemAt(schema, key, reading));
      return [key, readings[fitting < 0 ? 1 : fitting]];
    }),
  );
}

/** The whole schema judges, since that of one property may refer to others of its parts. */
function hasProblemAt(schema: Json, key: string, value: unknown): boolean {
  const problems = validatorFor(schema).list({ [key]: value });
  return problems.some(({ path }) => path[0] === key);
}
