import type { Attributes } from './element.js';
import type { Arrow } from './Layout.js';

/** An SVG element as data, which a file gets as markup and a page as nodes. A string in it is text. */
export interface Part {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: readonly (Part | string)[];
  /** The arrow that it is the line or the label of. */
  readonly arrow?: Arrow;
}

export function part(name: string, attributes: Attributes, ...children: readonly (Part | string)[]): Part {
  return { name, attributes, children };
}
