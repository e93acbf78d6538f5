import { isDeepStrictEqual } from 'node:util';
import { BadFile } from '../../project/readText.js';
import { formatPath, getOwn, isRecord, type Json, type JsonObject, type JsonPath } from '../../values/json.js';
import type { Change } from './Change.js';
import { jsonSyntax } from './jsonSyntax.js';
import type { Syntax } from './Syntax.js';
import { TextFile } from './TextFile.js';
import { tomlSyntax } from './tomlSyntax.js';

/** What held nothing before an install, and so is to stay after its removal. */
export interface Remains {
  readonly empty: readonly JsonPath[];
  /** The file was there, with no value in it. */
  readonly wasBlank: boolean;
}

/** One settings file of a client, edited in memory. Any method may throw BadFile. */
export class ClientSettings {
  readonly file: TextFile;
  readonly #syntax: Syntax;
  #text: string | undefined;
  #value: Json | undefined;

  constructor(path: string) {
    this.file = new TextFile(path);
    this.#syntax = path.endsWith('.toml') ? tomlSyntax : jsonSyntax;
    this.#take(this.file.text);
  }

  /** The file, as it is to be after the edits so far. */
  change(): Change {
    return { file: this.file, text: this.#text };
  }

  get(path: JsonPath): Json | undefined {
    let value = this.#value;
    for (const [depth, key] of path.entries()) {
      if (value === undefined) break;
      if (typeof key === 'number' && Array.isArray(value)) value = value[key];
      else if (typeof key === 'string' && isRecord(value)) value = getOwn(value as JsonObject, key);
      else {
        const kind = typeof key === 'number' ? 'a list' : 'an object';
        throw new BadFile({
          file: this.file.path,
          message: `${formatPath(path.slice(0, depth)) || 'The file'} must be ${kind}.`,
        });
      }
    }
    return value;
  }

  /** Makes the value at `path` this one, touching only the keys that differ. Undefined removes it. */
  set(path: JsonPath, value: Json | undefined): void {
    const old = this.get(path);
    if (isDeepStrictEqual(old, value)) return;
    if (isRecord(old) && isRecord(value)) {
      for (const key of new Set([...Object.keys(value), ...Object.keys(old)]))
        this.set([...path, key], getOwn(value as JsonObject, key));
    } else if (value === undefined) {
      this.#remove(path);
      // Of a repeated key only the last counts, and now the one before it would.
      if (typeof path.at(-1) === 'string' && this.get(path) !== undefined) this.set(path, undefined);
    } else this.#take(this.#syntax.set(this.#text ?? '', path, value));
  }

  /** Those of the parents of some paths that are there, and hold nothing. */
  remainsAt(...paths: JsonPath[]): Remains {
    const parents = paths.flatMap((path) => path.map((_, depth) => path.slice(0, depth)));
    const wasBlank = this.#text !== undefined && this.#value === undefined;
    return { empty: parents.filter((parent) => this.#isEmpty(parent)), wasBlank };
  }

  /** Removes the parents of `path` that hold nothing any more, and at last the file, unless they were there before. */
  prune(path: JsonPath, { empty, wasBlank }: Remains): void {
    for (let depth = path.length - 1; depth >= 0; depth--) {
      const parent = path.slice(0, depth);
      // A TOML table that was only implied goes with its last member.
      if (this.get(parent) === undefined) continue;
      if (!this.#isEmpty(parent) || empty.some((other) => isDeepStrictEqual(other, parent))) return;
      const before = this.#text;
      this.#remove(parent);
      // What is left is comments, which the user wrote.
      if (depth === 0 && !wasBlank) this.#take(/^\s*(\{\})?\s*$/.test(before ?? '') ? undefined : before);
    }
  }

  #remove(path: JsonPath): void {
    this.#take(this.#syntax.remove(this.#text ?? '', path));
  }

  #isEmpty(path: JsonPath): boolean {
    const value = this.get(path);
    return typeof value === 'object' && value !== null && Object.keys(value).length === 0;
  }

  #take(text: string | undefined): void {
    this.#value = text === undefined ? undefined : this.#syntax.parse(text, this.file.path);
    this.#text = text;
  }
}
