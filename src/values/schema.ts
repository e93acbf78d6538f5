import { Ajv, type AnySchema, type ErrorObject, type Options, type ValidateFunction } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { LRUCache } from 'lru-cache';
import { isRecord, type Json, keysOfPointer, pointerStep } from './json.js';
import { limits } from './limits.js';
import { asText, messageOf, quote } from './text.js';

export interface Validator {
  /** Gives every problem of a value, each with its path, or undefined when the value is valid. */
  (value: unknown): string | undefined;
  /** The same one by one. */
  list(value: unknown): Problem[];
}

export interface Problem {
  /** The keys that lead to the part at fault. */
  readonly path: readonly string[];
  readonly cause: string;
}

export class InvalidSchema extends Error {}

/** In the order in which they are tried on a schema that has no `$schema`. */
const dialects = [
  { name: '2020-12', Compiler: Ajv2020 },
  { name: '2019-09', Compiler: Ajv2019 },
  { name: 'draft-07', Compiler: Ajv },
] as const;
type Dialect = (typeof dialects)[number];

/** Patterns written for other languages often hold escapes, such as `\-`, that the `u` flag forbids. */
function lenientRegExp(pattern: string, flags: string): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return new RegExp(pattern);
  }
}

const options: Options = {
  allErrors: true,
  strict: false,
  logger: false,
  ownProperties: true,
  code: { regExp: Object.assign(lenientRegExp, { code: 'new RegExp' }), optimize: false },
};

const schemaCheckers = new Map<Dialect, Ajv>();
const validators = new LRUCache<string, Validator>({ max: 200 });

/** Spares each step the writing out of its schema as a key. */
const validatorsOfFrozen = new WeakMap<object, Validator>();

/** Compiles a JSON Schema, or throws InvalidSchema. With `fillDefaults` the validator writes defaults into its value. */
export function validatorFor(schema: Json, { fillDefaults = false } = {}): Validator {
  const isConstant = typeof schema === 'object' && schema !== null && Object.isFrozen(schema) && !fillDefaults;
  let validator = isConstant ? validatorsOfFrozen.get(schema) : undefined;
  if (validator) return validator;
  const key = `${fillDefaults}${JSON.stringify(schema)}`;
  validator = validators.get(key);
  if (!validator) {
    const validate = compile(schema, fillDefaults);
    const describe = (value: unknown) => (validate(value) ? undefined : describeProblems(validate.errors ?? []));
    validator = Object.assign(describe, {
      list: (value: unknown) => (validate(value) ? [] : problemsIn(validate.errors ?? [])),
    });
    validators.set(key, validator);
  }
  if (isConstant) validatorsOfFrozen.set(schema, validator);
  return validator;
}

function compile(schema: Json, useDefaults: boolean): ValidateFunction {
  if (typeof schema === 'boolean') return compile(schema ? {} : { not: {} }, useDefaults);
  if (!isRecord(schema)) throw new InvalidSchema('a JSON Schema must be an object');
  // `$async` would make ajv answer with a promise, which every value passes.
  const { $schema, $async: _, ...body } = schema;
  const { Compiler } = dialectOf($schema, body);
  // A compiler for each schema: two programs may use one `$id`, and ajv never forgets what it has compiled.
  const compiler = new Compiler({ ...options, useDefaults, validateSchema: false, meta: false });
  formats.default(compiler);
  compiler.removeKeyword('id');
  try {
    return compiler.compile(body);
  } catch (error) {
    throw new InvalidSchema(messageOf(error));
  }
}

function dialectOf(declared: unknown, schema: AnySchema): Dialect {
  const candidates = dialects.filter(({ name }) => declared === undefined || asText(declared).includes(name));
  let problem = `$schema is ${quote(asText(declared))}; use draft-07, 2019-09 or 2020-12`;
  for (const dialect of candidates) {
    const checker = schemaCheckers.get(dialect) ?? new dialect.Compiler({ ...options, allErrors: false });
    const isValid = checker.validateSchema(schema);
    // Kept only now: one that the time limit stops in its first compilation is broken for good.
    schemaCheckers.set(dialect, checker);
    if (isValid) return dialect;
    problem = describeProblems(checker.errors?.slice(0, 1) ?? []);
  }
  throw new InvalidSchema(problem);
}

function describeProblems(errors: readonly ErrorObject[]): string {
  const lines = problemsIn(errors.slice(0, limits.listedProblems)).map(describeProblem);
  if (errors.length > limits.listedProblems) lines.push(`and ${errors.length - limits.listedProblems} more`);
  return lines.join('; ');
}

export function describeProblem({ path, cause }: Problem): string {
  return `/${path.map(pointerStep).join('/')}: ${cause}`;
}

/** Each once, though several branches of a schema may find it. */
function problemsIn(errors: readonly ErrorObject[]): Problem[] {
  return [...new Map(errors.map(problemOf).map((problem) => [describeProblem(problem), problem])).values()];
}

function problemOf({ instancePath, keyword, params, message }: ErrorObject): Problem {
  const path = keysOfPointer(instancePath);
  switch (keyword) {
    case 'required':
      return { path: [...path, params.missingProperty], cause: 'is required' };
    case 'additionalProperties':
    case 'unevaluatedProperties':
      return {
        path: [...path, params.additionalProperty ?? params.unevaluatedProperty],
        cause: 'is not an allowed property',
      };
    case 'enum':
      return { path, cause: `must be one of ${JSON.stringify(params.allowedValues)}` };
    case 'const':
      return { path, cause: `must be ${JSON.stringify(params.allowedValue)}` };
    default:
      return { path, cause: `${message}` };
  }
}
