import { createScanner, type Node, parseTree } from 'jsonc-parser';
import { parseJsonFile } from '../../project/parseJsonFile.js';
import type { Json, JsonPath } from '../../values/json.js';
import { lineEndOf, nested, type Syntax, spaceBefore, splice } from './Syntax.js';

/** JSON with comments. jsonc-parser's own `modify` reformats the neighbours of an edit, and drops their comments. */
export const jsonSyntax: Syntax = {
  parse: (text, file) => parseJsonFile(text, file).value,

  set(text, path, value) {
    const { node, rest } = descend(text, path);
    if (!node) {
      const separator = /(^|[\r\n])$/.test(text) ? '' : lineEndOf(text);
      return text + separator + write(text, nested(path, value), '') + lineEndOf(text);
    }
    const [key, ...below] = rest;
    if (key !== undefined) return append(text, node, key, nested(below, value));
    const indent = /[\r\n]/.test(text.slice(node.offset, endOf(node))) ? indentAt(text, node.offset) : undefined;
    return splice(text, node.offset, endOf(node), write(text, value, indent));
  },

  remove(text, path) {
    const { node, rest } = descend(text, path);
    if (!node || rest.length > 0) return text;
    const member = node.parent?.type === 'property' ? node.parent : node;
    const container = member.parent;
    if (!container) return text.slice(0, node.offset) + text.slice(endOf(node)).replace(/^\r?\n/, '');

    const siblings = container.children ?? [];
    const previous = siblings[siblings.indexOf(member) - 1];
    const comma = commaAfter(text, member) ?? (previous && commaAfter(text, previous));
    const [from, to] = [spaceBefore(text, member.offset), endOf(member)];
    const inside = text.slice(container.offset + 1, from) + text.slice(to, endOf(container) - 1);
    if (/^[\s,]*$/.test(inside)) return splice(text, container.offset + 1, endOf(container) - 1);
    // What follows on its line must not move up into a comment.
    const start =
      /^[ \t,]*[\r\n]/.test(text.slice(to)) || !/[\r\n]/.test(text.slice(from, member.offset)) ? from : member.offset;
    if (comma === undefined) return splice(text, start, to);
    return comma >= to
      ? splice(splice(text, comma, comma + 1), start, to)
      : splice(splice(text, start, to), comma, comma + 1);
  },
};

/** The deepest node on a path, and the keys that are left. Of a repeated key, clients read the last. */
function descend(text: string, path: JsonPath): { node?: Node; rest: JsonPath } {
  let node = parseTree(text, [], { allowTrailingComma: true, allowEmptyContent: true });
  for (const [depth, key] of path.entries()) {
    const child =
      typeof key === 'number'
        ? node?.children?.[key]
        : node?.children?.findLast(({ children }) => children?.[0]?.value === key)?.children?.[1];
    if (!child) return { node, rest: path.slice(depth) };
    node = child;
  }
  return { node, rest: [] };
}

/** Adds a last member, after any comments, laid out as the others are. */
function append(text: string, container: Node, key: string | number, value: Json): string {
  const label = typeof key === 'number' ? '' : `${JSON.stringify(key)}: `;
  const last = container.children?.at(-1);
  const close = endOf(container) - 1;
  const at = spaceBefore(text, close);
  const outer = indentAt(text, container.offset);
  const isOneLine = !/[\r\n]/.test(text.slice(container.offset, close));
  const isBare = isOneLine && at === container.offset + 1;
  const indent = last ? indentAt(text, last.offset) : outer + indentUnit(text);
  const member =
    isOneLine && !isBare
      ? ` ${label}${write(text, value)}`
      : lineEndOf(text) + indent + label + write(text, value, indent);
  if (isBare) return splice(text, at, close, member + lineEndOf(text) + outer);
  if (!last) return splice(text, at, at, member);
  if (commaAfter(text, last) !== undefined) return splice(text, at, at, `${member},`);
  return splice(splice(text, at, at, member), endOf(last), endOf(last), ',');
}

/** On one line, unless it is given the indentation of its first. */
function write(text: string, value: Json, indent?: string): string {
  if (indent === undefined) return JSON.stringify(value);
  return JSON.stringify(value, null, indentUnit(text)).replaceAll('\n', lineEndOf(text) + indent);
}

function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}

function indentUnit(text: string): string {
  return /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
}

function indentAt(text: string, offset: number): string {
  const lineStart = Math.max(text.lastIndexOf('\n', offset), text.lastIndexOf('\r', offset)) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, offset))?.[0] ?? '';
}
