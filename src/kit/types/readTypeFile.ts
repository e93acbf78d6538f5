import { parseJsonFile } from '../../project/parseJsonFile.js';
import { parseYamlFile } from '../../project/parseYamlFile.js';
import { BadFile, readText } from '../../project/readText.js';
import type { Json } from '../../values/json.js';
import { InvalidSchema, validatorFor } from '../../values/schema.js';

/** A YAML file by its name, and otherwise JSON. Throws BadFile. */
export function readTypeFile(file: string): Json | undefined {
  const text = readText(file);
  return (/\.ya?ml$/i.test(file) ? parseYamlFile(text, file) : parseJsonFile(text, file, { uniqueKeys: true })).value;
}

/** Gives `schema` back, or throws BadFile. */
export function soundSchema(schema: Json | undefined, file: string): Json {
  try {
    validatorFor(schema ?? null);
    return schema ?? null;
  } catch (error) {
    if (!(error instanceof InvalidSchema)) throw error;
    throw new BadFile({ file, message: `The JSON Schema is not valid: ${error.message}. Correct it there.` });
  }
}

/** Throws BadFile. */
export function readSchema(file: string): Json {
  return soundSchema(readTypeFile(file), file);
}

/** The message of a file that cannot be used. Any other error is thrown on. */
export function problemOf(error: unknown): string {
  if (error instanceof BadFile) return error.message;
  throw error;
}
