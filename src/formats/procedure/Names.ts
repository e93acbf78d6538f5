import { ENDINGS } from './Procedure.js';

/** Letters, digits, `-` and `_`, in any script: safe as a file's name, a state's and a variable's. */
export function slugOf(text: string, longest = 60): string {
  const words =
    text
      .normalize('NFC')
      .replace(/['’]/g, '')
      .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}_]*/gu) ?? [];
  const slug = words.join('-');
  return slug.length <= longest ? slug : slug.slice(0, longest + 1).replace(/-[^-]*$|[\uD800-\uDBFF]?.$/, '');
}

/** Gives out names that differ from each other, in any letter case. */
export class Names {
  readonly #taken: Set<string>;

  constructor(taken: Iterable<string> = Object.values(ENDINGS)) {
    this.#taken = new Set(taken);
  }

  unique(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.#taken.has(name.toLowerCase()); count++) name = `${wanted}-${count}`;
    this.#taken.add(name.toLowerCase());
    return name;
  }

  state(title: string): string {
    const slug = slugOf(title.toLowerCase(), 40);
    return this.unique(/^\p{L}/u.test(slug) ? slug : slugOf(`step ${slug}`));
  }
}
