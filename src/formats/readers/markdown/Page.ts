import { limits, mebibytes } from '../../../values/limits.js';
import type { Source } from '../../source/Source.js';
import { type Heading, linesOf, type Outline, outlineOf, spanOf } from './outlineOf.js';

const BELOW_ALL_HEADINGS = 7;
const MOST_LEVELS = 50;
const TOO_DEEP = new RegExp(`^(?:[ \\t]*(?:>|[-+*] |\\d+[.)] )){${MOST_LEVELS}}`);

/** A Markdown page, whose text is taken out piece by piece, as it was written. What nobody takes is its `rest`. */
export class Page {
  readonly lines: readonly string[];
  readonly outline: Outline;
  readonly headings: readonly Heading[];
  /** The heading that the page begins with, if it stands above all the others. */
  readonly title: Heading | undefined;
  readonly #taken = new Set<number>();

  constructor(readonly source: Source) {
    const size = Buffer.byteLength(source.body);
    if (size > limits.importedPageBytes) {
      throw source.refusal(
        undefined,
        `The page is ${mebibytes(size)}; the limit is ${mebibytes(limits.importedPageBytes)}. Split it.`,
      );
    }
    this.lines = source.body.split('\n');
    if (this.lines.length > limits.importedPageLines) {
      throw source.refusal(
        undefined,
        `The page has ${this.lines.length} lines; the limit is ${limits.importedPageLines}. Split it.`,
      );
    }
    const deep = this.lines.findIndex((text) => TOO_DEEP.test(text) && /\w/.test(text));
    if (deep >= 0)
      throw source.refusal(deep + 1, `This is nested past the limit of ${MOST_LEVELS} levels. Flatten it.`);
    this.outline = outlineOf(this.lines);
    this.headings = this.outline.headings;
    const [first, ...others] = this.headings;
    const opens = first && !this.outline.lists.some((list) => list.ordered && spanOf(list).line < first.line);
    const isTitle = opens && first.depth > 0 && others.every(({ depth }) => depth === 0 || depth > first.depth);
    this.title = isTitle ? first : undefined;
  }

  text(line: number): string {
    return this.lines[line - 1] ?? '';
  }

  isCode(line: number): boolean {
    return this.outline.codeLines.has(line);
  }

  isTaken(line: number): boolean {
    return this.#taken.has(line);
  }

  /** The headings of the sections that hold a line, the innermost first. */
  enclosing(line: number): Heading[] {
    const found: Heading[] = [];
    let depth = BELOW_ALL_HEADINGS;
    for (const heading of this.headings.toReversed()) {
      if (heading.line > line || heading.depth >= depth) continue;
      if (heading.line < line) found.push(heading);
      depth = heading.depth;
    }
    return found;
  }

  /** The last line of a heading's section. For any other line, the last before the next heading. */
  endOf({ line, depth = BELOW_ALL_HEADINGS }: { readonly line: number; readonly depth?: number }): number {
    const following = this.headings.find((other) => other.line > line && other.depth <= depth);
    return following ? following.line - 1 : this.lines.length;
  }

  /** What is still there of these lines, without blank lines and rules around it. */
  take(line: number, end: number): string {
    const numbers = linesOf({ line, end }).filter((number) => !this.#taken.has(number));
    for (const number of numbers) this.#taken.add(number);
    const isBlank = (number = 0): boolean => !this.isCode(number) && this.text(number).trim() === '';
    const kept = numbers.filter((number, index) => !(isBlank(number) && isBlank(numbers[index - 1])));
    const hasText = (number: number): boolean => /[^\s*_=-]/.test(this.text(number));
    return kept
      .slice(Math.max(0, kept.findIndex(hasText)), kept.findLastIndex(hasText) + 1)
      .map((number) => this.text(number))
      .join('\n');
  }

  /** The text under a heading. The heading is taken too. */
  takeSection(heading: Heading, end = this.endOf(heading)): string {
    this.take(heading.line, heading.end);
    return this.take(heading.end + 1, end);
  }

  rest(): string {
    return this.take(1, this.lines.length);
  }
}
