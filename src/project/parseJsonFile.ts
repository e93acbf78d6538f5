import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { Json, JsonPath } from '../values/json.js';
import { quote } from '../values/text.js';
import { BadFile, placesIn } from './readText.js';

export interface JsonFile {
  /** Undefined for a file with nothing in it. */
  readonly value: Json | undefined;
  /** The place of the value at `path`, or of the nearest one above it that exists. */
  placeOf(path: JsonPath): { line: number; column: number };
  /** An error that points at the value at `path`. */
  problemAt(path: JsonPath, message: string): BadFile;
}

/** Parses JSON as people write it, with comments and trailing commas. */
export function parseJsonFile(text: string, file: string, { uniqueKeys = false } = {}): JsonFile {
  const errors: ParseError[] = [];
  const placeAt = placesIn(text);
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const problem = (offset: number, message: string): BadFile => new BadFile({ file, ...placeAt(offset), message });
    if (errors[0]) {
      const cause = printParseErrorCode(errors[0].error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      throw problem(errors[0].offset, `This is not valid JSON: ${cause}.`);
    }
    const twin = uniqueKeys && tree && repeatedKey(tree);
    if (twin) throw problem(twin.offset, `The key ${quote(twin.value)} is here twice. Remove or rename one.`);
    return {
      placeOf: (path) => placeAt(offsetOf(tree, path)),
      value: tree && toValue(tree),
      problemAt: (path, message) => problem(offsetOf(tree, path), message),
    };
  } catch (error) {
    throw error instanceof RangeError
      ? new BadFile({ file, line: 1, column: 1, message: 'The file is nested too deeply.' })
      : error;
  }
}

function offsetOf(tree: Node | undefined, path: JsonPath): number {
  if (!tree) return 0;
  return findNodeAtLocation(tree, [...path])?.offset ?? offsetOf(tree, path.slice(0, -1));
}

function repeatedKey({ type, children = [] }: Node): Node | undefined {
  const seen = new Set<unknown>();
  for (const child of children) {
    const key = type === 'object' ? child.children?.[0] : undefined;
    const repeated = key && seen.has(key.value) ? key : repeatedKey(child);
    if (repeated) return repeated;
    seen.add(key?.value);
  }
  return undefined;
}

function toValue({ type, children = [], value }: Node): Json {
  if (type === 'array') return children.map(toValue);
  if (type !== 'object') return value;
  return Object.fromEntries(children.map((property) => (property.children ?? []).map(toValue)));
}
