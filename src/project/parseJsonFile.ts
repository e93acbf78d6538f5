import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { Json, JsonPath } from '../values/json.js';
import { BadFile, placeAt } from './readText.js';

export interface JsonFile {
  /** Undefined for a file with nothing in it. */
  readonly value: Json | undefined;
  /** An error that points at the value at `path`. */
  problemAt(path: JsonPath, message: string): BadFile;
}

/** Parses JSON as people write it, with comments and trailing commas. */
export function parseJsonFile(text: string, file: string): JsonFile {
  const errors: ParseError[] = [];
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const problem = (offset: number, message: string): BadFile =>
      new BadFile({ file, ...placeAt(text, offset), message });
    if (errors[0]) {
      const cause = printParseErrorCode(errors[0].error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      throw problem(errors[0].offset, `This is not valid JSON: ${cause}.`);
    }
    return {
      value: tree && toValue(tree),
      problemAt: (path, message) => problem((tree && findNodeAtLocation(tree, [...path]))?.offset ?? 0, message),
    };
  } catch (error) {
    throw error instanceof RangeError ? new BadFile({ file, message: 'The file is nested too deeply.' }) : error;
  }
}

function toValue({ type, children = [], value }: Node): Json {
  if (type === 'array') return children.map(toValue);
  if (type !== 'object') return value;
  return Object.fromEntries(children.map((property) => (property.children ?? []).map(toValue)));
}
