import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { BadFile, placeAt } from '../../project/readText.js';
import { isRecord, type Json, type JsonPath } from '../../values/json.js';
import { lineEndOf, type Syntax, spaceBefore, splice } from './Syntax.js';
import { keysOf, tomlValue } from './tomlValue.js';

type Table = AST.TOMLTopLevelTable | AST.TOMLTable | AST.TOMLInlineTable;
type Placed<TNode> = { readonly node: TNode; readonly path: JsonPath };

const parse = (text: string): AST.TOMLProgram => parseTOML(text, { tomlVersion: '1.1' });

/** TOML, in which a table may be a section, dotted keys or inline. */
export const tomlSyntax: Syntax = {
  parse(text, file) {
    try {
      return tomlValue(parse(text).body[0]);
    } catch (error) {
      if (error instanceof RangeError) throw new BadFile({ file, message: 'The file is nested too deeply.' });
      if (!(error instanceof ParseError)) throw error;
      throw new BadFile({ file, ...placeAt(text, error.index), message: `This is not valid TOML: ${error.message}.` });
    }
  },

  set(text, path, value) {
    const { tables, pairs } = outline(text);
    const pair = pairs.find((candidate) => candidate.path.length === path.length && isWithin(path, candidate.path));
    if (pair) return splice(text, ...pair.node.value.range, write(value));

    const [table] = tables.filter((one) => isWithin(path, one.path)).sort((a, b) => b.path.length - a.path.length);
    if (!table) return text;
    const { node } = table;
    const line = `${dotted(path.slice(table.path.length))} = ${write(value)}`;
    if (node.type === 'TOMLInlineTable') {
      const at = node.body.at(-1)?.range[1];
      return at === undefined
        ? splice(text, node.range[0] + 1, node.range[0] + 1, line)
        : splice(text, at, at, `, ${line}`);
    }
    if (isRecord(value) && path.length <= 2) return withSection(text, path, value as Record<string, Json>);
    const last = node.body.findLast(({ type }) => type === 'TOMLKeyValue');
    if (!last && node.type === 'TOMLTopLevelTable') return line + lineEndOf(text) + text;
    const at = endOfLine(text, (last ?? node).range[1]);
    return splice(text, at, at, lineEndOf(text) + line);
  },

  remove(text, path) {
    // One statement at a time, the last first, so that the comments between them stay.
    for (let rest = text; ; ) {
      const { tables, pairs } = outline(rest);
      const sections = tables.filter((table): table is Placed<AST.TOMLTable> => table.node.type === 'TOMLTable');
      const node = (
        pairs.findLast((one) => isWithin(one.path, path)) ?? sections.findLast((one) => isWithin(one.path, path))
      )?.node;
      if (!node) return rest;
      rest = node.parent.type === 'TOMLInlineTable' ? withoutMember(rest, node.range) : withoutLine(rest, node);
    }
  },
};

function outline(text: string): { tables: Placed<Table>[]; pairs: Placed<AST.TOMLKeyValue>[] } {
  const tables: Placed<Table>[] = [];
  const pairs: Placed<AST.TOMLKeyValue>[] = [];
  function visit(table: Table, path: JsonPath): void {
    tables.push({ node: table, path });
    for (const node of table.body) {
      if (node.type === 'TOMLTable') visit(node, node.resolvedKey);
      else {
        const full = [...path, ...keysOf(node)];
        if (node.value.type === 'TOMLInlineTable') visit(node.value, full);
        pairs.push({ node, path: full });
      }
    }
  }
  visit(parse(text).body[0], []);
  return { tables, pairs };
}

function withSection(text: string, path: JsonPath, members: Record<string, Json>): string {
  const lines = [`[${dotted(path)}]`, ...Object.entries(members).map(pairOf)];
  if (text === '') return `${lines.join('\n')}\n`;
  const at = text.length - (/\r?\n$/.exec(text)?.[0].length ?? 0);
  return splice(text, at, at, ['', '', ...lines].join(lineEndOf(text)));
}

/** A line goes with the line end before it, and a section's heading with the blank line too. */
function withoutLine(text: string, { type, range: [start, end] }: AST.TOMLKeyValue | AST.TOMLTable): string {
  const to = endOfLine(text, end);
  if (text.slice(end, to).trim() !== '') return splice(text, start, end);
  const gap = spaceBefore(text, start);
  const before = (type === 'TOMLTable' ? /(\r?\n){1,2}[ \t]*$/ : /\r?\n[ \t]*$/).exec(text.slice(gap, start));
  return before ? splice(text, gap + before.index, to) : text.slice(to).replace(/^\r?\n/, '');
}

function withoutMember(text: string, [start, end]: AST.Range): string {
  const before = spaceBefore(text, start) - 1;
  if (text[before] === ',') return splice(text, before, end);
  return splice(text, start, end + (/^\s*,[ \t]*/.exec(text.slice(end))?.[0].length ?? 0));
}

function isWithin(path: JsonPath, parent: JsonPath): boolean {
  return parent.every((key, index) => path[index] === key);
}

function endOfLine(text: string, offset: number): number {
  return offset + text.slice(offset).search(/\r?\n|$/);
}

function dotted(path: JsonPath): string {
  return path.map((key) => (/^[\w-]+$/.test(`${key}`) ? key : write(key))).join('.');
}

function pairOf([key, value]: [string, Json]): string {
  return `${dotted([key])} = ${write(value)}`;
}

function write(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(write).join(', ')}]`;
  if (isRecord(value))
    return `{ ${Object.entries(value as Record<string, Json>)
      .map(pairOf)
      .join(', ')} }`;
  return JSON.stringify(value).replaceAll('\x7F', '\\u007F');
}
