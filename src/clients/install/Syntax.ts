import type { Json, JsonPath } from '../../values/json.js';

/** Edits the text of a settings file in place. Each edit changes as few characters as it can. */
export interface Syntax {
  /** Throws BadFile. Undefined for a file that holds no value. */
  parse(text: string, file: string): Json | undefined;
  /** Replaces the value at `path`, or adds it, with any parents that it lacks. */
  set(text: string, path: JsonPath, value: Json): string;
  remove(text: string, path: JsonPath): string;
}

export function splice(text: string, from: number, to: number, added = ''): string {
  return text.slice(0, from) + added + text.slice(to);
}

export function lineEndOf(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
}

/** Where the white space before an offset begins. */
export function spaceBefore(text: string, offset: number): number {
  return text.slice(0, offset).trimEnd().length;
}

/** A value inside the parents that `path` names. */
export function nested(path: JsonPath, value: Json): Json {
  return path.reduceRight<Json>((inner, key) => (typeof key === 'number' ? [inner] : { [key]: inner }), value);
}
