import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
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
    const repeated = uniqueKeys && tree && repeatedKey(tree);
    if (repeated)
      throw problem(repeated.offset, `The key ${quote(repeated.value)} is here twice. Remove or rename one.`);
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
  let node = tree;
  for (const key of path) {
    const member = node && membersOf(node).get(key);
    if (!member) break;
    node = member;
  }
  return node?.offset ?? 0;
}

/** Kept, since a file may have a finding at each of its keys. */
const membersByKey = new WeakMap<Node, Map<unknown, Node | undefined>>();

/** Of a repeated key, the last, which is the one that counts. */
function membersOf(node: Node): Map<unknown, Node | undefined> {
  const entryOf = (child: Node, index: number): [unknown, Node | undefined] =>
    node.type === 'array' ? [index, child] : [child.children?.[0]?.value, child.children?.[1]];
  const members = membersByKey.get(node) ?? new Map(node.children?.map(entryOf));
  membersByKey.set(node, members);
  return members;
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
