import type { Json, JsonObject } from '../../values/json.js';
import { isDeviceName } from '../documents/isDeviceName.js';

/** A kind of file that programs, skills and agents hand to each other. */
export interface ArtifactType {
  readonly name: string;
  readonly description: string;
  /** A glob, held against the end of a file's path. */
  readonly filePattern?: string;
  readonly contentType?: string;
  /** The path of its JSON Schema, if it has one. */
  readonly schemaFile?: string;
  /** Rules in words, which no schema checks. */
  readonly rules?: readonly string[];
  /** Who its description says should make it. */
  readonly producers?: readonly string[];
  readonly consumers?: readonly string[];
  readonly relatedTypes?: readonly string[];
  /** What its source held besides. */
  readonly extra?: JsonObject;
}

/** A type that was read from a source, and is not stored yet. */
export interface Draft {
  readonly type: Omit<ArtifactType, 'schemaFile'>;
  readonly schema?: Json;
  readonly warnings: readonly string[];
}

export const NAME_RULE =
  'A name has up to 100 lower-case letters and digits, in words joined by "-", "." or "_", such as "release-notes".';

/** Such a name is also a safe file name, on Windows too. */
export function isTypeName(name: string): boolean {
  return name.length <= 100 && /^[a-z\d]+([._-][a-z\d]+)*$/.test(name) && !isDeviceName(name);
}

/** What a type says besides its name, description and schema, as labels and texts. */
export function detailsOf(type: ArtifactType): [label: string, text: string][] {
  const details: [string, string | undefined][] = [
    ['File pattern', type.filePattern],
    ['Content type', type.contentType],
    ['Producers', type.producers?.join(', ')],
    ['Consumers', type.consumers?.join(', ')],
    ['Related types', type.relatedTypes?.join(', ')],
    ...(type.rules ?? []).map((rule): [string, string] => ['Rule', rule]),
  ];
  return details.flatMap(([label, text]) => (text ? [[label, text]] : []));
}
