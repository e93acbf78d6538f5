import { Document, isAlias, isCollection, isNode, isPair, isScalar, visit } from 'yaml';
import { SHARED_KEY } from './buildChart.js';

const WIDEST_ON_ONE_LINE = 100;
/** Keys whose values are easier to read as blocks, however short. */
const BLOCKS = ['states', 'invoke', 'on', 'after', SHARED_KEY];
const COMMENTS: Readonly<Record<string, string>> = {
  [SHARED_KEY]: ' What the states have in common. Each `note…` adds a line to the results that later steps are told.',
  entry: ' Every instruction ends with this briefing.',
};

/** A chart as a person would lay it out. */
export function writeYaml(chart: Record<string, unknown>, header: string): string {
  const document = new Document(chart, { aliasDuplicateObjects: false });
  const isBuilt = SHARED_KEY in chart;
  document.commentBefore = ` ${header.replace(/[\p{Cc}\u2028\u2029]/gu, '?')}`;
  visit(document, {
    Pair(index, pair, path) {
      const key = keyOf(pair);
      const holder = keyOf(path.at(-2));
      const isTop = path.length === 2;
      if (holder === SHARED_KEY && path.length === 4 && isNode(pair.value)) pair.value.anchor = key;
      if (!isScalar(pair.key)) return;
      if (isTop && isBuilt && key) pair.key.commentBefore = COMMENTS[key];
      const isState = holder === 'states' && path.length === 4 && index !== 0;
      if (isState || (isTop && (key === 'initial' || pair.key.commentBefore))) pair.key.spaceBefore = true;
    },
    Collection(_, node, path) {
      if (path.length === 1 || BLOCKS.includes(keyOf(path.at(-1)) ?? '')) return;
      node.flow = widthOf(node) + path.length <= WIDEST_ON_ONE_LINE;
    },
  });
  return document.toString({ lineWidth: 0, blockQuote: 'literal', doubleQuotedMinMultiLineLength: Infinity });
}

function keyOf(pair: unknown): string | undefined {
  return isPair(pair) && isScalar(pair.key) ? String(pair.key.value) : undefined;
}

/** About how wide a value is on one line. What cannot stand on one is infinitely wide. */
function widthOf(node: unknown): number {
  if (isScalar(node)) return String(node.value).includes('\n') ? Infinity : String(node.value).length + 2;
  if (isAlias(node)) return node.source.length + 3;
  if (isPair(node)) return BLOCKS.includes(keyOf(node) ?? '') ? Infinity : widthOf(node.key) + widthOf(node.value);
  return isCollection(node) ? node.items.reduce((sum: number, item) => sum + widthOf(item), 4) : 4;
}
