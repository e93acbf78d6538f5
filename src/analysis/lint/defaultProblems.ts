import { TimeLimitPassed, withLoadingLimit } from '../../programs/withTimeLimit.js';
import { fieldsOf, isRecord, type Json, type JsonPath, pointerStep } from '../../values/json.js';
import { InvalidSchema, validatorFor } from '../../values/schema.js';

const MAPS = ['properties', 'patternProperties', '$defs', 'definitions', 'dependentSchemas'];
const NESTED = ['items', 'prefixItems', 'additionalProperties', 'allOf', 'anyOf', 'oneOf', 'then', 'else'];

export interface DefaultProblem {
  readonly at: JsonPath;
  readonly problems: string;
}

/** Each `default` in a valid schema that its own part of the schema refuses. */
export function defaultProblems(root: unknown, part: unknown = root, at: JsonPath = []): DefaultProblem[] {
  if (Array.isArray(part)) return part.flatMap((item, index) => defaultProblems(root, item, [...at, index]));
  if (!isRecord(root) || !isRecord(part)) return [];
  const problems = part.default === undefined ? undefined : problemsOf(root, at, part.default);
  const inMap = (key: string): DefaultProblem[] =>
    Object.entries(fieldsOf(part[key])).flatMap(([name, inner]) =>
      defaultProblems(root, inner ?? null, [...at, key, name]),
    );
  return [
    ...(problems === undefined ? [] : [{ at: [...at, 'default'], problems }]),
    ...MAPS.flatMap(inMap),
    ...NESTED.flatMap((key) => defaultProblems(root, part[key] ?? null, [...at, key])),
  ];
}

function problemsOf({ $schema, ...root }: Record<string, unknown>, at: JsonPath, value: unknown): string | undefined {
  // The part is reached through the whole schema, so that its own references still resolve.
  const $id = typeof root.$id === 'string' ? root.$id.replace(/#$/, '') : 'stepchart:schema';
  const pointer = at.map((key) => `/${encodeURIComponent(pointerStep(String(key)))}`);
  const schema = { $schema, definitions: { whole: { ...root, $id } }, allOf: [{ $ref: `${$id}#${pointer.join('')}` }] };
  try {
    const validate = validatorFor(schema as Json, { fillDefaults: true });
    // A pattern may backtrack without end.
    return withLoadingLimit(() => validate(JSON.parse(JSON.stringify(value) ?? 'null')));
  } catch (error) {
    if (error instanceof InvalidSchema) return undefined;
    if (error instanceof TimeLimitPassed) return 'validating it takes more than 2 seconds';
    throw error;
  }
}
