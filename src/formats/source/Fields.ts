import type { BadFile } from '../../project/readText.js';
import { formatPath, isRecord, type Json, type JsonObject, type JsonPath } from '../../values/json.js';
import { limits } from '../../values/limits.js';
import type { Source } from './Source.js';

const normal = (key: string): string => key.toLowerCase().replace(/[-_ ]/g, '');

/** A value in a source. It knows its line, and which of its keys were read, so that none is dropped in silence. */
export class Fields {
  readonly #read = new Map<string | number, Fields>();
  /** The first key that has a value, by its normal form. */
  #keys: Map<string, string> | undefined;
  #isReadWhole = false;

  constructor(
    readonly source: Source,
    readonly at: JsonPath,
    readonly value: Json,
  ) {}

  get line(): number {
    return this.source.data.placeOf(this.at).line;
  }

  get exists(): boolean {
    return this.value !== null;
  }

  get key(): string {
    return String(this.at.at(-1));
  }

  /** Looks without reading. */
  peek(name: string): Json | undefined {
    const key = this.#keyFor(name);
    return key === undefined ? undefined : Object(this.value)[key];
  }

  has(name: string): boolean {
    return this.peek(name) !== undefined;
  }

  get path(): string {
    return this.at.length === 1 ? this.key : formatPath(this.at) || 'The file';
  }

  /** The first of these keys that is there, in any letter case. */
  get(...names: [string, ...string[]]): Fields {
    const key = names.map((name) => this.#keyFor(name)).find((found) => found !== undefined);
    return key === undefined ? new Fields(this.source, [...this.at, names[0]], null) : this.#member(key);
  }

  members(): Fields[] {
    if (this.exists && !isRecord(this.value)) throw this.refusal('must map names to values.');
    return this.#limited(Object.keys(this.value ?? {}), 'keys');
  }

  /** One value stands for a list of one. */
  items(): Fields[] {
    if (!Array.isArray(this.value)) return this.exists ? [this] : [];
    return this.#limited([...this.value.keys()], 'items');
  }

  /** The items of a list that must have some, each with keys. */
  records(example: string): Fields[] {
    const items = Array.isArray(this.value) ? this.items() : [];
    if (items.length === 0) throw this.refusal(`must be a list with at least one item, such as ${example}.`);
    const odd = items.find(({ value }) => !isRecord(value));
    if (odd) throw odd.refusal(`must have keys, such as ${example}.`);
    return items;
  }

  /** The value, all of which now counts as read. */
  whole(): Json {
    this.#isReadWhole = true;
    return this.value;
  }

  /** The whole value, for use as text. A number that would be spelt otherwise, such as 1.10 or 007, is a string. */
  asWritten(): Json {
    const value = this.whole();
    if (Array.isArray(value)) return value.map((_, index) => this.#member(index).asWritten());
    if (isRecord(value)) return Object.fromEntries(this.members().map((member) => [member.key, member.asWritten()]));
    if (typeof value !== 'number') return value;
    const word = this.source.wordAt(this.at);
    return word !== '' && Number(word) === value && word !== String(value) ? word : value;
  }

  text(): string | undefined {
    if (this.value !== null && typeof this.value === 'object') throw this.refusal('must be text. Put it in quotes.');
    return String(this.asWritten() ?? '').trim() || undefined;
  }

  requiredText(): string {
    const text = this.text();
    if (text === undefined) throw this.refusal('is missing or empty. Add it.');
    return text;
  }

  flag(): boolean | undefined {
    const text = this.text();
    if (text === undefined) return undefined;
    if (/^(true|yes|on|1)$/i.test(text)) return true;
    if (/^(false|no|off|0)$/i.test(text)) return false;
    throw this.refusal('must be true or false.');
  }

  count(): number | undefined {
    const text = this.text();
    if (text !== undefined && !/^\d{1,9}(\.0+)?$/.test(text)) throw this.refusal('must be a whole number, 0 or more.');
    return text === undefined ? undefined : Number(text);
  }

  /** Those of these keys that are there, as they are. */
  pick(...names: readonly string[]): JsonObject {
    return Object.fromEntries(names.filter((name) => this.has(name)).map((name) => [name, this.get(name).asWritten()]));
  }

  warn(problem: string): void {
    this.source.warn(this.line, `${this.path} ${problem}`);
  }

  /** Gives one warning for the value, in place of one for each unread part of it. */
  leaveOut(warning: string): void {
    this.whole();
    this.warn(warning);
  }

  refusal(problem: string): BadFile {
    return this.source.data.problemAt(this.at, `${this.path} ${problem}`);
  }

  /** The outermost values that hold something and were never read. */
  unread(): Fields[] {
    if (this.#isReadWhole || typeof this.value !== 'object' || this.value === null) return [];
    const keys = Array.isArray(this.value) ? [...this.value.keys()] : Object.keys(this.value);
    return keys.flatMap((key) => {
      const read = this.#read.get(key);
      if (read) return read.unread();
      const member = this.#member(key);
      return ['null', '[]', '{}', '""'].includes(JSON.stringify(member.value)) ? [] : member;
    });
  }

  #keyFor(name: string): string | undefined {
    const entries = (): [string, Json][] => (isRecord(this.value) ? Object.entries(this.value).reverse() : []);
    this.#keys ??= new Map(entries().flatMap(([key, value]) => (value === null ? [] : [[normal(key), key]])));
    return this.#keys.get(normal(name));
  }

  #limited(keys: readonly (string | number)[], noun: string): Fields[] {
    if (keys.length <= limits.importedItems) return keys.map((key) => this.#member(key));
    throw this.refusal(`has ${keys.length} ${noun}; the limit is ${limits.importedItems}. Split the workflow.`);
  }

  #member(key: string | number): Fields {
    const member = this.#read.get(key) ?? new Fields(this.source, [...this.at, key], Object(this.value)[key]);
    this.#read.set(key, member);
    return member;
  }
}
