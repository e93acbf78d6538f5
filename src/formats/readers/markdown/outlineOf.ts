import type { List, Nodes, RootContent } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { labelOf, plainTitle, sectionKindOf } from './vocabulary.js';

/** Lines count from 1, and `end` is the last. */
export interface Span {
  readonly line: number;
  readonly end: number;
}

/** A heading's own lines. A banner has depth 0. */
export interface Heading extends Span {
  readonly depth: number;
  readonly title: string;
}

/** The top-level parts of a page. */
export interface Outline {
  readonly headings: readonly Heading[];
  readonly lists: readonly List[];
  readonly codeLines: ReadonlySet<number>;
  /** The lines that a label may begin: those of paragraphs, and the unindented ones of lists. */
  readonly labelLines: readonly number[];
}

const BANNER_RULE = /^\s*(={4,}|═{4,}|━{4,})\s*$/;
/** Such as `<steps>`, which would make HTML of the lines below it. */
const LONE_TAG = /^<\/?[\w-]+( [^<>]*)?>\s*$/;
const TIGHT_HEADING = /^(#{1,6})(?=\u00A0|\u3000|(?:step|phase) ?\d)\s?/i;
/** Only blocks matter here, and inline syntax is what can make a parse slow. */
const INLINE = ['attention', 'autolink', 'codeText', 'htmlText', 'labelStartImage', 'labelStartLink', 'labelEnd'];

export function outlineOf(written: readonly string[]): Outline {
  const lines = written.map((text) => (LONE_TAG.test(text) ? '' : text.replace(TIGHT_HEADING, '$1 ')));
  const first = parse(lines);
  const codeLines = new Set(first.flatMap(codeIn));
  // Markdown takes a banner's rules for underlines, so the page is parsed again without them.
  const banners = bannersIn(lines, codeLines);
  for (const { line, end } of banners) lines.fill('', line - 1, end).fill('***', line - 1, line);
  const blocks = banners.length > 0 ? parse(lines) : first;
  const headings = blocks.flatMap((block) =>
    block.type === 'heading' ? headingAt(spanOf(block), block.depth, lines) : [],
  );
  const headingLines = new Set(headings.flatMap(linesOf));
  const labelLines = blocks.flatMap((block) => {
    const own = linesOf(spanOf(block)).filter((line) => !headingLines.has(line) && !codeLines.has(line));
    if (block.type === 'list') return own.filter((line) => /^\S/.test(lines[line - 1] ?? ''));
    return block.type === 'paragraph' || block.type === 'heading' ? own : [];
  });
  const lists = blocks.filter((block) => block.type === 'list');
  return { headings: [...banners, ...headings].sort((a, b) => a.line - b.line), lists, codeLines, labelLines };
}

function parse(lines: readonly string[]): RootContent[] {
  return fromMarkdown(lines.join('\n'), { extensions: [{ disable: { null: INLINE } }] }).children;
}

function codeIn(node: Nodes): number[] {
  if (node.type === 'code') return linesOf(spanOf(node));
  return 'children' in node ? node.children.flatMap(codeIn) : [];
}

/** A title between two rules, or within one: `=== TITLE ===`. */
function bannersIn(lines: readonly string[], codeLines: ReadonlySet<number>): Heading[] {
  const banners: Heading[] = [];
  for (const [index, text] of lines.entries()) {
    const line = index + 1;
    if (codeLines.has(line) || line <= (banners.at(-1)?.end ?? 0)) continue;
    const within = /^={3,}([^=]+)={3,}$/.exec(text.trim())?.[1];
    // Right below text, a rule may be that text's underline.
    const heights = lines[index - 1]?.trim() ? [1] : [1, 2];
    if (BANNER_RULE.test(text) && isPaddedTitle(lines.slice(line, line + 3))) heights.push(3);
    const height = BANNER_RULE.test(text) ? heights.find((count) => BANNER_RULE.test(lines[line + count] ?? '')) : 0;
    const titles = within ? [within] : lines.slice(line, line + (height ?? 0));
    if (titles.length === 0 || (height !== 3 && titles.some((title) => title.trim() === ''))) continue;
    banners.push({
      line,
      end: within ? line : line + titles.length + 1,
      depth: 0,
      title: plainTitle(titles.join(' ')),
    });
  }
  return banners;
}

/** A formatter puts blank lines between a banner's title and its rules. */
function isPaddedTitle([above = '', text = '', below = '']: readonly string[]): boolean {
  const title = plainTitle(text);
  return (above + below).trim() === '' && (labelOf(title) ?? sectionKindOf(title)) !== undefined;
}

/** Sentences with a stray `---` below them are no heading, whatever Markdown says. */
function headingAt({ line, end }: Span, depth: number, lines: readonly string[]): Heading[] {
  const last = Math.max(line, end - 1);
  const title = plainTitle(lines[last - 1] ?? '');
  const isSound = end === line || (last === line ? !/[.!,;]$|^\|/.test(title) : labelOf(title));
  return isSound ? [{ line: last, end, depth, title }] : [];
}

export function spanOf({ position }: Nodes): Span {
  return { line: position?.start.line ?? 0, end: position?.end.line ?? 0 };
}

export function linesOf({ line, end }: Span): number[] {
  return Array.from({ length: Math.max(0, end - line + 1) }, (_, index) => line + index);
}
