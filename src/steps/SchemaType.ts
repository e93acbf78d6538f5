import type { FromSchema, JSONSchema } from 'json-schema-to-ts';

/** A JSON Schema: draft-07, 2019-09 or 2020-12. Declare it `as const` when it stands in a variable. */
export type Schema = boolean | object;

/** The type of the values that a schema accepts. An object has only the properties that its schema lists. */
export type SchemaType<TSchema> = Inferred<TSchema, { keepDefaultedPropertiesOptional: true }>;

/** The type of a program's params, in which a property with a default is always there. */
export type ParamsType<TSchema> = Inferred<TSchema, { keepDefaultedPropertiesOptional: false }>;

type Inferred<TSchema, TOptions extends { keepDefaultedPropertiesOptional: boolean }> = TSchema extends JSONSchema
  ? Listed<FromSchema<TSchema, TOptions>>
  : unknown;

type ListedKey<TKey> = string extends TKey ? never : number extends TKey ? never : TKey;

// JSON Schema allows unlisted properties, so the inferred type lets any key be read and would hide a typo.
type Listed<T> = T extends readonly unknown[]
  ? { [Index in keyof T]: Listed<T[Index]> }
  : T extends object
    ? keyof { [Key in keyof T as ListedKey<Key>]: true } extends never
      ? { [Key in keyof T]: Listed<T[Key]> }
      : { [Key in keyof T as ListedKey<Key>]: Listed<T[Key]> }
    : T;
