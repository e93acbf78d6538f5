import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parseDocument,
  visit,
  type YAMLMap,
} from 'yaml';
import { type Json, type JsonPath, setOwn } from '../values/json.js';
import { limits, mebibytes } from '../values/limits.js';
import { quote } from '../values/text.js';
import type { JsonFile } from './parseJsonFile.js';
import { BadFile, placesIn } from './readText.js';

const TOO_DEEP = `The file is nested past the limit of ${limits.payloadDepth} levels, or an alias holds itself. Flatten it.`;
const QUOTE_IT = 'Put a value in quotes if it begins with {{ or {%, or holds ": ".';

/** Parses YAML 1.2, whatever version the file names: in 1.1 the key `on` would be `true`. */
export function parseYamlFile(text: string, file: string): JsonFile {
  try {
    return parse(text, file);
  } catch (error) {
    throw error instanceof RangeError ? new BadFile({ file, line: 1, column: 1, message: TOO_DEEP }) : error;
  }
}

function parse(text: string, file: string): JsonFile {
  const placeAt = placesIn(text);
  const problem = (offset: number, message: string): BadFile => new BadFile({ file, ...placeAt(offset), message });
  // The parser takes seconds to give up on these.
  const deep = new RegExp(`(?:[[{]\\s*){${limits.payloadDepth}}|(?:- ){${limits.payloadDepth}}`).exec(text);
  if (deep) throw problem(deep.index, TOO_DEEP);
  // The library's own search for duplicate keys is quadratic.
  const document = parseDocument(text, {
    schema: 'core',
    resolveKnownTags: false,
    uniqueKeys: false,
    prettyErrors: false,
  });
  const [error] = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  if (error) {
    const pasted = text.search(/(?<=^|[: ])\u00A0/m);
    if (pasted >= 0) throw problem(pasted, 'This is a no-break space, which YAML takes for text. Type a plain space.');
    if (error.code === 'RESOURCE_EXHAUSTION') throw problem(error.pos[0], TOO_DEEP);
    if (error.code === 'MULTIPLE_DOCS')
      throw problem(error.pos[0], 'A second document begins here. Give it a file of its own.');
    const advice = error.code === 'TAG_RESOLVE_FAILED' ? 'Put a value in quotes if it begins with "!".' : QUOTE_IT;
    throw problem(
      error.pos[0],
      `This is not valid YAML: ${error.message}. ${error.code === 'TAB_AS_INDENT' ? 'Use spaces.' : advice}`,
    );
  }
  const aliased = aliasesIn(document);
  const placeOf = (path: JsonPath) => placeAt(offsetOf(document.contents, path, aliased));
  return {
    value: document.contents ? toValue(document.contents, aliased, problem) : undefined,
    placeOf,
    problemAt: (path, message) => new BadFile({ file, ...placeOf(path), message }),
  };
}

type Aliased = ReadonlyMap<unknown, Node | undefined>;

function aliasesIn(document: Document): Aliased {
  const anchors = new Map<string, Node>();
  const aliased = new Map<unknown, Node | undefined>();
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) aliased.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return aliased;
}

/** Writes aliases out, and counts as it goes, so that a file cannot grow past what it could hold without them. */
function toValue(root: Node, aliased: Aliased, problem: (offset: number, message: string) => BadFile): Json {
  let size = 0;
  function convert(node: unknown, depth: number, alias?: Node): Json {
    if (!isNode(node)) return null;
    const refuse = (at: unknown, message: string): BadFile => problem((isNode(at) && at.range?.[0]) || 0, message);
    if (depth > limits.payloadDepth) throw refuse(node, TOO_DEEP);
    if (alias) size += 100 + (isScalar(node) ? String(node.value).length : 0);
    if (size > limits.fileBytes) {
      throw refuse(
        alias,
        `Aliases repeat more than the limit of ${mebibytes(limits.fileBytes)}, at 100 bytes a value. Use fewer of them.`,
      );
    }
    if (isAlias(node)) {
      if (!aliased.get(node))
        throw refuse(node, `No anchor &${node.source} comes before this alias. If it is text, put it in quotes.`);
      return convert(aliased.get(node), depth + 1, alias ?? node);
    }
    if (isScalar(node)) return node.value as Json;
    if (isSeq(node)) return node.items.map((item) => convert(item, depth + 1, alias));
    const [own, merged]: [Record<string, Json>, Json[]] = [{}, []];
    for (const { key, value } of node.items) {
      const name = convert(key, depth + 1, alias);
      if (typeof name === 'object' && name !== null)
        throw refuse(node, `YAML reads this as a map within a key. ${QUOTE_IT}`);
      const text = keyText(key) ?? String(name);
      if (Object.hasOwn(own, text)) throw refuse(key, `The key ${quote(text)} is here twice. Remove or rename one.`);
      if (text === '<<') merged.push(...[convert(value, depth + 1, alias)].flat());
      else setOwn(own, text, convert(value, depth + 1, alias));
    }
    return merged.length === 0
      ? own
      : Object.fromEntries([...merged.reverse(), own].flatMap((map) => Object.entries(map ?? {})));
  }
  return convert(root, 0);
}

/** A key as it was written: a state may be named `1.0` or `null`. */
function keyText(key: unknown): string | undefined {
  return isScalar(key) ? (key.source ?? String(key.value)) : undefined;
}

/** Kept, since a file may have a finding at each of its keys. */
const pairsByKey = new WeakMap<YAMLMap, Map<string | undefined, Pair>>();

function pairsOf(map: YAMLMap): Map<string | undefined, Pair> {
  const pairs = pairsByKey.get(map) ?? new Map(map.items.map((pair) => [keyText(pair.key), pair]));
  pairsByKey.set(map, pairs);
  return pairs;
}

function offsetOf(root: unknown, path: JsonPath, aliased: Aliased): number {
  let node = root;
  let offset = (isNode(root) && root.range?.[0]) || 0;
  for (const key of path) {
    const holder = aliased.get(node) ?? node;
    const pair = isMap(holder) ? pairsOf(holder).get(String(key)) : undefined;
    node = isSeq(holder) ? holder.items[Number(key)] : pair?.value;
    // A block begins on the line below its key, and the key is what a reader looks for.
    const marked = pair && !(isScalar(node) && node.value !== null) ? pair.key : node;
    if (!isNode(marked)) break;
    offset = marked.range?.[0] ?? offset;
  }
  return offset;
}
