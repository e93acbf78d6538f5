import type { AST } from 'toml-eslint-parser';
import { getOwn, type Json, type JsonPath, setOwn } from '../../values/json.js';

type Holder = Record<string, Json>;

/** The library's own getStaticTOMLValue follows keys such as `__proto__` into JavaScript's prototypes, and writes there. */
export function tomlValue(node: AST.TOMLContentNode | AST.TOMLTopLevelTable): Json {
  if (node.type === 'TOMLValue') return node.value as Json;
  if (node.type === 'TOMLArray') return node.elements.map(tomlValue);
  const table: Holder = {};
  for (const member of node.body) {
    const isSection = member.type === 'TOMLTable';
    const holder = isSection ? holderAt(table, member.resolvedKey) : table;
    for (const pair of isSection ? member.body : [member]) {
      const keys = keysOf(pair);
      setOwn(holderAt(holder, keys.slice(0, -1)), keys.at(-1) ?? '', tomlValue(pair.value));
    }
  }
  return table;
}

export function keysOf({ key }: AST.TOMLKeyValue): string[] {
  return key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value));
}

/** Makes what is missing on the way: a list where a number follows, and otherwise a table. */
function holderAt(root: Holder, path: JsonPath): Holder {
  return path.reduce<Holder>((holder, key, depth) => {
    const inner: Json = getOwn(holder, `${key}`) ?? (typeof path[depth + 1] === 'number' ? [] : {});
    setOwn<Json>(holder, `${key}`, inner);
    return inner as Holder;
  }, root);
}
