import type { Json, JsonObject } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { type ArtifactType, isTypeName, NAME_RULE } from './ArtifactType.js';

/** A source that defines no type. Its message lacks only the file. */
export class BadType extends Error {}

/** `File Pattern`, `file_pattern` and `filePattern` are one key. */
export function keyOf(written: string): string {
  return written.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** The fields of a description, a registry's entry or a stored type. It notes which were read, so that none is lost. */
export class Fields {
  readonly #unread: Map<string, Json>;

  constructor(source: JsonObject) {
    this.#unread = new Map(Object.entries(source).filter(([, value]) => value !== null && value !== ''));
  }

  /** The first of `keys` that has a value. */
  take(...keys: string[]): Json | undefined {
    const written = keys.flatMap((key) => [...this.#unread.keys()].filter((one) => keyOf(one) === keyOf(key)))[0];
    if (written === undefined) return undefined;
    const value = this.#unread.get(written);
    this.#unread.delete(written);
    return value;
  }

  text(...keys: [string, ...string[]]): string | undefined {
    const value = this.take(...keys);
    if (value === undefined || typeof value === 'string') return value?.trim() || undefined;
    throw new BadType(`${quote(keys[0])} must be text. Put it in quotes.`);
  }

  list(...keys: [string, ...string[]]): string[] | undefined {
    const items = [this.take(...keys) ?? []].flat();
    if (items.every((item) => typeof item === 'string')) return items.length > 0 ? items : undefined;
    throw new BadType(`${quote(keys[0])} must be a list of texts.`);
  }

  /** The type, with whatever has not been taken by now as its `extra`. */
  toType(): Omit<ArtifactType, 'schemaFile'> {
    const name = this.text('name');
    if (name === undefined) throw new BadType('It has no name. Add "# Name: release-notes", or the key "name".');
    if (!isTypeName(name)) throw new BadType(`${quote(name)} cannot be a type's name. ${NAME_RULE}`);
    const type = {
      name,
      description: this.text('purpose', 'description') ?? '',
      filePattern: this.text('file_pattern'),
      contentType: this.text('content_type'),
      rules: this.list('validation_rules', 'rules'),
      producers: this.list('producers'),
      consumers: this.list('consumers'),
      relatedTypes: this.list('related_types'),
    };
    return this.#unread.size > 0 ? { ...type, extra: Object.fromEntries(this.#unread) } : type;
  }
}
